using System.Threading.Channels;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace TradingConnectors.Dydx.Tests;

public sealed class RoutinesTests
{
    [Fact]
    public async Task A_round_that_hangs_is_given_up_soon_and_each_next_one_gets_longer()
    {
        var time = new FakeTimeProvider();
        var rounds = Channel.CreateUnbounded<CancellationToken>();
        await using var routines = new Routines(time, NullLogger.Instance);
        routines.Start("hang", TimeSpan.Zero, token =>
        {
            rounds.Writer.TryWrite(token);
            return Task.Delay(Timeout.Infinite, token);
        });

        foreach (var seconds in (int[])[5, 10, 20, 20])
        {
            var round = await rounds.Reader.ReadAsync(TestContext.Current.CancellationToken);
            time.Advance(TimeSpan.FromSeconds(seconds - 1));
            Assert.False(round.IsCancellationRequested);
            time.Advance(TimeSpan.FromSeconds(1));
            Assert.True(round.IsCancellationRequested);
        }
    }
}
