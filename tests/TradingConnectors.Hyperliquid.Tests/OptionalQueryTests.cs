using TradingConnectors.Testing;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>What a bot on the first dex's perpetuals can do without.</summary>
public sealed class OptionalQueryTests : ConnectorRig
{
    [Theory]
    [InlineData("userRole")]
    [InlineData("userAbstraction")]
    [InlineData("userRateLimit")]
    [InlineData("perpDexs")]
    [InlineData("spotMeta")]
    [InlineData("spotClearinghouseState")]
    [InlineData("exchangeStatus")]
    [InlineData("twapHistory")]
    [InlineData("twapHistory userTwapSliceFills userTwapSliceFillsByTime")]
    public async Task A_query_that_always_fails_is_named_and_holds_up_neither_the_start_nor_a_reconnect(string types)
    {
        Array.ForEach(types.Split(' '), type => Exchange.AnswerInfo(type, "null", 500));

        var start = StartAsync();
        await RunUntilAsync(() => start.IsCompleted);
        await start;
        await ReconnectAsync();

        Assert.Equal("Created", Story(await RestingAsync(Bid(59_000))));
        await UntilAsync(() => Warned($"the {types.Split(' ')[0]} request"));
    }

    [Fact]
    public async Task Addresses_that_could_not_be_checked_at_the_start_are_checked_later()
    {
        Exchange.AnswerInfo("userRole", "null", 500);
        var start = StartAsync();
        await RunUntilAsync(() => start.IsCompleted);
        await start;

        Exchange.AnswerInfo("userRole", """{"role":"agent","data":{"user":"0xaa"}}""");

        await RunUntilAsync(() => !Connector.IsReady);
        Assert.Contains("is an API wallet", Events<ConnectionChanged>()[^1].Message);
    }

    [Fact]
    [Slow]
    public async Task A_failed_start_quotes_the_streams_last_error()
    {
        Options.SubscribeTimeout = TimeSpan.FromSeconds(30);
        Exchange.Mute("subscriptionResponse");
        var start = StartAsync();

        await RunUntilAsync(() =>
        {
            Exchange.Push("""{"channel":"error","data":"Cannot track more than 10 total users."}""");
            return start.IsCompleted;
        });

        Assert.Contains("Cannot track more than 10 total users", (await Assert.ThrowsAsync<ConnectorException>(() => start)).Message);
    }
}
