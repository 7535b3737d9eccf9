namespace TradingConnectors.Hyperliquid.Tests;

public sealed class UnreadableRowTests : ConnectorRig
{
    private const string BadRow = """{"coin":"ETH","side":"sideways"}""";

    [Fact]
    public async Task An_unreadable_fill_is_logged_and_keeps_back_neither_the_other_fills_nor_readiness()
    {
        await StartAsync();
        var good = FrameTests.Fill("BTC", Time.GetUtcNow().AddSeconds(1).ToUnixTimeMilliseconds(), tid: 1);
        Exchange.AnswerInfo("userFillsByTime", $"[{BadRow},null,{good}]");

        await ReconnectAsync();

        Assert.Single(Events<ExternalFill>());
        await UntilLoggedAsync("sideways");
    }

    [Fact]
    public async Task An_unreadable_open_order_is_logged_and_the_order_that_is_missing_is_looked_up()
    {
        await StartAsync();
        var id = await RestingAsync(Bid(59_000));
        Exchange.AnswerInfo("frontendOpenOrders", $"[{BadRow}]");

        await ReconnectAsync();
        await RunUntilAsync(() => Asked("orderStatus") > 0);

        Assert.Equal("Created", Story(id));
        await UntilLoggedAsync("sideways");
    }

    [Theory]
    [InlineData("""{"name":"ODD"}""")]
    [InlineData("""{"name":"ODD","szDecimals":99}""")]
    [InlineData("""{"name":null,"szDecimals":1,"was":"ODD"}""")]
    public async Task An_unreadable_market_is_logged_and_keeps_its_place_in_the_numbering(string market)
    {
        Exchange.AnswerInfo("meta", $$"""{"universe":[{{market}},{"name":"ETH","szDecimals":4}]}""");
        var start = StartAsync();
        await RunUntilAsync(() => start.IsCompleted);
        await start;

        await RestingAsync(Bid(3000) with { TradingPair = "ETH-USD" });

        Assert.Equal("ETH", Assert.Single(Exchange.OpenOrders).Coin);
        await UntilLoggedAsync("ODD");
    }

    [Fact]
    public async Task A_market_that_becomes_unreadable_keeps_its_number_and_one_that_never_had_a_number_holds_up_no_other_cancel()
    {
        await StartAsync();
        Exchange.UseMeta("""{"universe":[{"name":"BTC","szDecimals":5},{"name":"NEW","szDecimals":1}]}""");
        Exchange.AnswerInfo("meta", """{"universe":[{"name":"BTC"},{"name":"NEW"},{"name":"SOL","szDecimals":2}]}""");
        Exchange.PlaceElsewhere("NEW", Side.Buy, 2, 10);
        var id = await RestingAsync(Bid(59_000));
        await UntilAsync(() => Connector.OpenOrders.Count == 2);

        var cancels = Connector.CancelAllAsync(new CancelAllOptions { IncludeExternal = true }, TestContext.Current.CancellationToken);
        await UntilAsync(() => Connector.GetOrder(id)!.IsDone && Events<OrderCancelRefused>().Count > 0);
        await RunUntilAsync(() => cancels.IsCompleted);

        Assert.Contains("does not list NEW-USD", Events<OrderCancelRefused>()[0].Message);
        Assert.Equal("NEW", Assert.Single(Exchange.OpenOrders).Coin);
    }

    private Task UntilLoggedAsync(string words) => UntilAsync(() => Log.Any(line => line.StartsWith("Error", StringComparison.Ordinal) && line.Contains(words)));
}
