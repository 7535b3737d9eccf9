using static TradingConnectors.Local.Tests.Requests;

namespace TradingConnectors.Local.Tests;

/// <summary>Alice is long 1 BTC from 60,000 with 1,500 of equity, so she is bankrupt at 58,500. Maintenance margin is 1.2%.</summary>
public class LiquidationTests : SteppedExchangeTest
{
    [Fact]
    public async Task F25_a_liquidation_is_reported_as_one_with_its_price_and_fee_and_moves_position_and_balance()
    {
        await GoLongAsync();
        await using var carol = await StartAsync("carol");
        var bid = carol.Buy(Btc, 0.1m, 59_000);

        await JumpAsync(59_000);

        // A tenth of her position brings 50 over its bankruptcy price, which is under 1.5% and so all goes to the fund.
        var fill = Assert.Single(Seen<ExternalFill>());
        Assert.Equal((FillOrigin.Liquidation, Side.Sell, 0.1m, 59_000m, 50m, null), (fill.Origin, fill.Side, fill.Amount, fill.Price, fill.Fee, fill.ExchangeOrderId));
        Assert.Equal((0.9m, 450), (Alice.GetPosition(Btc).Amount, Alice.GetBalance("USDC").Total));
        Assert.Equal(1_000_050, Exchange.InsuranceFund);
        Assert.Equal((OrderState.Filled, 0.1m, 999_999.41m), (carol.GetOrder(bid)!.State, carol.GetPosition(Btc).Amount, carol.GetBalance("USDC").Total));
    }

    [Fact]
    public async Task An_account_under_its_margin_is_sold_a_tenth_at_a_time_and_keeps_the_rest_if_the_price_recovers()
    {
        await GoLongAsync();
        Exchange.Place("carol", LongTerm(Bid(1, 59_050)));

        // She has 600 against a margin of 709, which lets her order go 164 below the oracle price.
        await JumpAsync(59_100);
        await JumpAsync(60_000);
        await Exchange.StepAsync(5);

        Assert.Equal([0.1m, 0.09m], Seen<ExternalFill>().Select(fill => fill.Amount));
        Assert.Equal(0.81m, Alice.GetPosition(Btc).Amount);
    }

    [Fact]
    public async Task What_the_fund_covers_below_the_bankruptcy_price_is_a_negative_fee()
    {
        await GoLongAsync();
        Exchange.Place("carol", LongTerm(Bid(1, 58_000)));

        await JumpAsync(58_000);

        Assert.Equal((-50, -450, 999_950), (Assert.Single(Seen<ExternalFill>()).Fee, Alice.GetBalance("USDC").Total, Exchange.InsuranceFund));
    }

    [Fact]
    public async Task With_no_buyer_a_bankrupt_position_is_closed_against_the_other_side_at_the_bankruptcy_price()
    {
        await GoLongAsync();
        await using var bob = await StartAsync("bob");
        await using var bobsEvents = bob.Subscribe();

        await JumpAsync(50_000);

        var fills = new[] { Assert.Single(Seen<ExternalFill>()), await FirstFillAsync(bobsEvents) };
        Assert.Equal([Side.Sell, Side.Buy], fills.Select(fill => fill.Side));
        Assert.All(fills, fill => Assert.Equal((FillOrigin.Deleveraging, 1m, 58_500m, 0m), (fill.Origin, fill.Amount, fill.Price, fill.Fee)));
        Assert.Equal([(0, 0), (0, 1_001_494)], new[] { Alice, bob }.Select(each => (each.GetPosition(Btc).Amount, each.GetBalance("USDC").Total)));
    }

    [Fact]
    public async Task A_bankruptcy_price_below_zero_is_reported_as_zero_and_a_fee()
    {
        await TradeAsync(Ask(1, 60_000));
        await TradeAsync(Bid(100, 3_000) with { TradingPair = "ETH-USD" });
        Exchange.SetBalance("alice", 10_000);
        Exchange.SetBalance("bob", 100_000_000);

        Exchange.SetPrice("ETH-USD", 1);
        await Exchange.StepAsync(4);

        // Her cash was 10,000 + 60,000 - 300,000, and the fills bring it to nothing.
        var fills = Seen<ExternalFill>();
        Assert.Equal(0, Assert.Single(fills, fill => fill.TradingPair == Btc).Price);
        Assert.Equal(230_000, fills.Sum(fill => ((fill.Side == Side.Sell ? 1 : -1) * fill.Price * fill.Amount) - fill.Fee));
        Assert.Empty(Alice.Positions);
    }

    [Fact]
    public async Task A_liquidation_during_a_cut_stream_is_caught_up_once()
    {
        await GoLongAsync();
        Exchange.Place("carol", LongTerm(Bid(1, 59_000)));
        Network.MuteStream();
        await JumpAsync(59_000);
        Assert.Equal(1, Alice.GetPosition(Btc).Amount);

        await ReconnectAsync(() => Alice.GetBalance("USDC").Total == 450);

        Assert.Equal(FillOrigin.Liquidation, Assert.Single(Seen<ExternalFill>()).Origin);
        Assert.Equal(0.9m, Alice.GetPosition(Btc).Amount);
    }

    [Fact]
    public async Task Switched_off_it_leaves_a_bankrupt_account_its_position()
    {
        await using var exchange = new LocalExchange(new() { ManualBlocks = true, SimulatedMarket = false, Liquidation = false, Funding = false, InitialBalance = 1_530 });
        exchange.Place("bob", Ask(1, 60_000));
        exchange.Place("alice", Bid(1, 60_000));
        exchange.SetPrice(Btc, 50_000);

        await exchange.StepAsync(5);

        Assert.Equal((1, -8_500), (exchange.GetPosition("alice", Btc).Amount, exchange.GetBalance("alice").Total));
    }

    private static async Task<ExternalFill> FirstFillAsync(EventSubscription events) =>
        await events.OfType<ExternalFill>().FirstAsync(TestContext.Current.CancellationToken).AsTask().WaitAsync(TimeSpan.FromMinutes(1));

    private async Task GoLongAsync()
    {
        await TradeAsync(Bid(1, 60_000));
        Exchange.SetBalance("alice", 1_500);
    }

    private async Task<Connector> StartAsync(string account)
    {
        var connector = new Connector(Exchange.Venue(account));
        await connector.StartAsync(TestContext.Current.CancellationToken);
        return connector;
    }
}
