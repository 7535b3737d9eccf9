using System.Text.Json;
using Google.Protobuf;
using TradingConnectors.Dydx.Protos.Blocks;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx.Tests;

/// <summary>Messages that parse, and whose harm must not outlast them.</summary>
public sealed class AbsurdValueTests
{
    private const string Today = "2026-03-01T12:00:00Z";
    private const string FarFuture = "9999-12-31T23:59:59.999Z";

    [Theory]
    [InlineData("\\ud800", "1", Today)]
    [InlineData("BUY", "79228162514264337593543950335", Today)]
    [InlineData("BUY", "1", FarFuture)]
    public void A_fill_with_bad_text_or_an_absurd_size_or_time_is_left_to_reconciliation_and_keeps_back_no_other(string side, string size, string time)
    {
        using var frames = new Frames();

        var heard = frames.Read($$$"""{"type":"channel_data","channel":"v4_subaccounts","contents":{"fills":[{{{Fill("bad", side, size, time)}}},{{{Fill("good", "BUY", "1", Today)}}}]}}""");

        Assert.Equal(["good", "missed"], heard.Select(each => (each as FillReport)?.TradeId ?? each));
    }

    [Fact]
    public void A_block_from_the_far_future_does_not_move_the_clock()
    {
        using var frames = new Frames();

        frames.Read($$$"""{"type":"channel_data","channel":"v4_block_height","contents":{"blockHeight":"1","time":"{{{FarFuture}}}"}}""");

        Assert.Equal((0U, null), (frames.Session.Clock.Height, frames.Session.Clock.Indexed.LatestWithin(0, 1)));
    }

    [Fact]
    public void Heights_far_above_the_chain_are_forgotten_at_the_next_block()
    {
        var blocks = new IndexedBlocks();
        for (var wrong = 0U; wrong < 1000; wrong++)
        {
            blocks.Add(uint.MaxValue - wrong, DateTimeOffset.UnixEpoch);
        }

        blocks.Add(7, DateTimeOffset.UnixEpoch);
        blocks.Add(8, DateTimeOffset.UnixEpoch.AddSeconds(2));

        Assert.Equal((DateTimeOffset.UnixEpoch, TimeSpan.FromSeconds(2)), (blocks.LatestWithin(7, 7), blocks.Interval));
    }

    [Theory]
    [InlineData("null")]
    [InlineData("""{"market":"ETH-USD","size":"-79228162514264337593543950335","entryPrice":"1"}""")]
    public void A_position_that_is_null_or_too_large_to_reckon_with_is_unreadable(string position) => Assert.Throws<JsonException>(() => JsonSerializer.Deserialize(
        $$$"""{"subaccount":{"equity":"1","freeCollateral":"1","openPerpetualPositions":{"ETH-USD":{{{position}}} },"updatedAtHeight":"1","latestProcessedBlockHeight":"1"}}""",
        WireJson.Default.WireSubaccountReply));

    [Fact]
    public void A_block_without_a_height_and_an_order_without_an_id_are_unreadable()
    {
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize($$"""{"time":"{{Today}}"}""", WireJson.Default.WireHeight));
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize("""{"id":" ","clientId":1,"clobPairId":1,"orderFlags":64,"ticker":"ETH-USD","status":"OPEN"}""", WireJson.Default.WireOrder));
    }

    [Theory]
    [InlineData(long.MaxValue, 0)]
    [InlineData(uint.MaxValue, 0)]
    [InlineData(1_772_370_074, -1)]
    public async Task A_node_whose_block_has_an_impossible_time_gives_no_usable_answer(long seconds, int nanos)
    {
        var reply = new GetLatestBlockResponse { SdkBlock = new() { Header = new() { Height = 1, Time = new() { Seconds = seconds, Nanos = nanos } } } };
        using var server = new GrpcMock((_, _, _) => Task.FromResult(reply.ToByteArray()));
        using var node = new NodeClient(server.Url);

        var failure = await Assert.ThrowsAsync<IOException>(() => node.GetLatestBlockAsync(TestContext.Current.CancellationToken));

        Assert.Contains("no usable answer", failure.Message);
    }

    private static string Fill(string id, string side, string size, string time) =>
        $$"""{"id":"{{id}}","side":"{{side}}","liquidity":"TAKER","price":"1","size":"{{size}}","fee":"0","createdAt":"{{time}}","createdAtHeight":"1","ticker":"ETH-USD"}""";
}
