using TradingConnectors.Testing;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class TwapHistoryTests : ConnectorRig
{
    private const int Week = 7 * 24 * 60;

    public TwapHistoryTests()
    {
        // However far back a query goes, it finds a full page.
        var slices = Enumerable.Range(0, 2000).Select(row => $$"""{"twapId":9,"fill":{{FrameTests.Fill("ETH", Ago(minutes: 10) - row, tid: row + 1)}} }""");
        Exchange.AnswerInfo("userTwapSliceFills", $"[{string.Join(',', slices)}]");
    }

    [Theory]
    [InlineData("stopped")]
    [InlineData("novelty")]
    public async Task An_old_twap_that_was_stopped_or_has_an_unknown_status_is_over_and_costs_no_slices(string status)
    {
        Exchange.AnswerInfo("twapHistory", $"[{Row(status, Ago(3 * Week), Ago(2 * Week))},{Row("activated", Ago(3 * Week), Ago(3 * Week))}]");

        await StartAsync();

        Assert.Equal((0, 0), (Connector.OpenOrders.Count, Asked("userTwapSliceFills") + Asked("userTwapSliceFillsByTime")));
    }

    [Theory]
    [InlineData("activated")]
    [InlineData("novelty")]
    public async Task A_long_twap_that_is_running_takes_its_executed_size_from_the_stream_and_not_from_its_slices(string status)
    {
        Exchange.AnswerInfo("twapHistory", $"[{Row(status, Ago(Week / 2), Ago(Week / 2))}]");

        await StartWithStatesAsync($"[9,{State(Ago(Week / 2), executed: 9000)}]");

        Assert.Equal((9000, 0), (Assert.Single(Connector.OpenOrders).ExecutedAmount, Asked("userTwapSliceFills")));
    }

    [Fact]
    [Slow]
    public async Task Without_that_stream_the_newest_page_of_slices_has_to_do()
    {
        Exchange.AnswerInfo("twapHistory", $"[{Row("activated", Ago(Week / 2), Ago(Week / 2))}]");

        await StartAsync();

        Assert.Equal(2000, Assert.Single(Connector.OpenOrders).ExecutedAmount);
        Assert.DoesNotContain(Exchange.Queries, query => (long?)query["startTime"] < Ago(1));
    }

    [Fact]
    public async Task A_twap_whose_end_the_history_lacks_is_over_once_its_time_is_up_and_it_is_not_running()
    {
        Exchange.AnswerInfo("twapHistory", $"[{Row("activated", Ago(3 * Week), Ago(3 * Week))}]");

        await StartWithStatesAsync("");

        Assert.Empty(Connector.OpenOrders);
    }

    private static string State(long start, int executed) =>
        $$"""{"coin":"ETH","side":"B","sz":"20000","executedSz":"{{executed}}","minutes":{{Week}},"reduceOnly":false,"timestamp":{{start}} }""";

    private static string Row(string status, long start, long changedAt) =>
        $$"""{"time":{{changedAt / 1000}},"twapId":9,"status":{"status":"{{status}}"},"state":{{State(start, executed: 0)}} }""";

    private long Ago(int minutes) => Time.Start.AddMinutes(-minutes).ToUnixTimeMilliseconds();

    private async Task StartWithStatesAsync(string states)
    {
        var start = StartAsync();
        await UntilAsync(() =>
        {
            Exchange.Push($$"""{"channel":"twapStates","data":{"dex":"","states":[{{states}}]} }""");
            return start.IsCompleted;
        });
        await start;
    }
}
