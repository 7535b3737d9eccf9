using Microsoft.Extensions.Time.Testing;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class DailyAllowanceTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_last_actions_of_a_unified_accounts_day_are_kept_for_exits(bool isUnified)
    {
        var time = new FakeTimeProvider(new DateTimeOffset(2026, 3, 1, 23, 0, 0, TimeSpan.Zero));
        var allowance = new DailyAllowance(() => isUnified, time);
        for (var action = 0; action < 48_000; action++)
        {
            allowance.Spend();
        }

        Assert.Equal(isUnified, allowance.ObjectionTo(new(ActionKind.Ordinary))?.Message.EndsWith("Try again in 3600 s.", StringComparison.Ordinal) ?? false);
        Assert.Null(allowance.ObjectionTo(new(ActionKind.Exit)));
        time.Advance(TimeSpan.FromHours(1));
        Assert.Null(allowance.ObjectionTo(new(ActionKind.Ordinary)));
    }
}
