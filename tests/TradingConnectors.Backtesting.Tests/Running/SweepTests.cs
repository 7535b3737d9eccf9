using static TradingConnectors.Backtesting.Tests.Running.Runs;

namespace TradingConnectors.Backtesting.Tests.Running;

public sealed class SweepTests
{
    private static readonly DateTimeOffset Split = Origin.AddMinutes(2);

    [Fact]
    public async Task Each_row_is_what_the_set_gives_alone_in_each_period_however_many_run_at_once()
    {
        var serial = await new Sweep<decimal>(OfMinutes(4), Create) { TestStart = Split, MaxParallelism = 1 }.RunAsync([1, 5, 500], Token);
        var parallel = await new Sweep<decimal>(OfMinutes(4), Create) { TestStart = Split, MaxParallelism = 3 }.RunAsync([1, 5, 500], Token);
        var tuning = await (OfMinutes(4) with { End = Split }).RunAsync(Create(5), Token);
        var test = await (OfMinutes(4) with { Start = Split }).RunAsync(Create(5), Token);

        Assert.Equal(serial.ToString(), parallel.ToString());
        var row = parallel.Rows.Single(each => each.Parameters == 5);
        Assert.Equal((tuning.Report.Summary.NetProfit, test.Report.Summary.NetProfit), (row.Tuning!.NetProfit, row.Test!.NetProfit));
        Assert.NotEqual(row.Tuning.NetProfit, row.Test.NetProfit);
        Assert.Equal(parallel.Rows.Select(each => each.Tuning!.NetProfit).OrderDescending(), parallel.Rows.Select(each => each.Tuning!.NetProfit));
    }

    [Fact]
    public async Task A_set_that_fails_comes_last_with_its_error_and_spoils_no_other()
    {
        var result = await new Sweep<decimal>(OfMinutes(1), Create).RunAsync([-1, 500], Token);

        Assert.Equal([500, -1], result.Rows.Select(row => row.Parameters));
        Assert.IsType<InvalidOperationException>(result.Rows[1].Error);
        var lines = result.ToString().Split('\n');
        Assert.Matches(@"^Parameters +Profit +Drawdown +Sharpe +Fills$", lines[0]);
        Assert.Matches(@"^500 +0\.00 +0\.00 .* 0$", lines[1]);
        Assert.Matches(@"^-1 +- +- +- +-  Failed: No negative distance\.$", lines[2]);
    }

    [Fact]
    public async Task A_test_period_without_data_fails_the_sweep()
    {
        var sweep = new Sweep<decimal>(OfMinutes(1), Create) { TestStart = Split };

        await Assert.ThrowsAsync<BacktestException>(() => sweep.RunAsync([500], Token));
    }

    [Fact]
    public async Task An_endless_list_of_sets_is_refused()
    {
        var error = await Assert.ThrowsAsync<ArgumentException>(() => new Sweep<decimal>(OfMinutes(1), Create).RunAsync(Enumerable.InfiniteSequence(1m, 1m), Token));

        Assert.Contains("100,000", error.Message);
    }

    [Fact]
    public async Task A_token_ends_the_sweep()
    {
        using var cancellation = new CancellationTokenSource();
        var sweep = new Sweep<decimal>(OfMinutes(100_000) with { OnEvent = _ => cancellation.Cancel() }, Create);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => sweep.RunAsync([1, 2, 3], cancellation.Token));
    }

    private static Requoter Create(decimal distance) => distance < 0 ? throw new InvalidOperationException("No negative distance.") : new Requoter(distance);
}
