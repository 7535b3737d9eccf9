using System.Text;
using System.Text.RegularExpressions;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>Messages that parse, and whose harm must not outlast them.</summary>
[Collection(nameof(MutationRig))]
public sealed class AbsurdValueTests
{
    [Fact]
    public void A_row_with_bad_text_keeps_back_no_other()
    {
        var good = FrameTests.Fill("BTC", 1_700_000_000_000, tid: 1);

        var feed = RecordingFeed.Of($$$"""{"channel":"user","data":{"\ud800":0,"fills":[{"coin":"\udc00"},{{{good}}}]}}""");

        Assert.Equal(("BTC-USD", 1), (feed.Only<FillReport>().TradingPair, feed.Missed));
    }

    [Fact]
    [Slow]
    public async Task A_time_in_the_far_future_silences_neither_trades_nor_balances_nor_the_check_of_positions()
    {
        await using var rig = await MutationRig.StartAsync();

        foreach (var words in (string[])["\"channel\":\"trades\"", "\"channel\":\"clearinghouseState\"", "\"fills\":[{\"coin\":\"ETH\""])
        {
            foreach (var time in (long[])[253402300799999, 1767575042000000, long.MinValue])
            {
                Assert.False(await ReadAsync(rig, words, "\"time\":[0-9]+", $"\"time\":{time}"));
            }
        }

        await rig.AssertRecoversAsync();
    }

    [Fact]
    public async Task A_coin_of_a_dex_that_does_not_exist_does_not_keep_the_connector_from_being_ready()
    {
        await using var rig = await MutationRig.StartAsync();

        await ReadAsync(rig, "\"fills\":[{\"coin\":\"ETH\"", "\"ETH\"", "\"none:ETH\"");

        await rig.AssertRecoversAsync();
    }

    [Fact]
    public async Task A_position_too_large_to_reckon_with_fails_its_query()
    {
        await using var rig = await MutationRig.StartAsync();

        var failure = await rig.Proxy.WhileChangingAsync(
            $$"""{"type":"clearinghouseState","user":"{{new VenueSettings(rig.Options).User}}"}""",
            reply => Replace(reply, "\"szi\":\"[^\"]+", "\"szi\":\"-79228162514264337593543950335"),
            () => Assert.ThrowsAsync<HttpRequestException>(() => rig.Venue.Connected.GetAccountAsync(TestContext.Current.CancellationToken)));

        Assert.Contains("beyond 10^14", failure.Message);
    }

    [Fact]
    public async Task Full_pages_that_lead_nowhere_fail_one_read_of_the_fills_and_not_the_next()
    {
        await using var rig = await MutationRig.StartAsync();
        var page = Encoding.UTF8.GetBytes($"[{string.Join(',', Enumerable.Repeat(FrameTests.Fill("BTC", 1_700_000_000_000, tid: 1), 500))}]");

        await rig.Proxy.WhileChangingAsync("\"startTime\":", _ => page, () => Assert.ThrowsAsync<HttpRequestException>(rig.Subject.Venue.ReadFillsAsync));

        Assert.NotEmpty(await rig.Venue.Connected.Account!.Reader.GetFillsAsync(since: 0, TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task A_false_id_in_the_reply_to_one_twap_does_not_hide_the_next()
    {
        await using var rig = await MutationRig.StartAsync();
        Task<bool> PlaceAsync(decimal amount, Func<byte[], byte[]> change) =>
            rig.Proxy.WhileChangingAsync("\"type\":\"twapOrder\"", change, () => rig.Subject.PlaceAsync(MutationRig.Twap() with { Amount = amount }, () => false));

        Assert.True(await PlaceAsync(2, reply => Replace(reply, "\"twapId\":[0-9]+", "\"twapId\":999999")));
        Assert.False(await PlaceAsync(3, _ => [.. "{"u8]));

        await rig.Subject.UntilAsync(() => rig.Connector.OpenOrders.Any(order => order is { Amount: 3, IsExternal: false, ExecutedAmount: > 0 }));
    }

    private static byte[] Replace(byte[] message, string pattern, string replacement) => Encoding.UTF8.GetBytes(Regex.Replace(Encoding.UTF8.GetString(message), pattern, replacement));

    private static Task<bool> ReadAsync(MutationRig rig, string words, string pattern, string replacement)
    {
        var frame = Replace(rig.Proxy.Frames.Last(frame => Encoding.UTF8.GetString(frame).Contains(words, StringComparison.Ordinal)), pattern, replacement);
        return rig.Subject.ReadAsync(() => rig.Venue.Connected.Protocol.Read(frame));
    }
}
