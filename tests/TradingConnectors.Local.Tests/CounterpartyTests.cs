using static TradingConnectors.Local.Tests.Requests;

namespace TradingConnectors.Local.Tests;

public class CounterpartyTests : SteppedExchangeTest
{
    private static readonly OrderRequest MarketBuy = Immediate(Bid(3, 1)) with { Type = OrderType.Market, Price = null };

    private static readonly Dictionary<string, Action<LocalExchange>> Misuses = new()
    {
        ["no pair 'DOGE-USD'. It lists BTC-USD, ETH-USD, SOL-USD"] = Place(Bid(1, 1) with { TradingPair = "DOGE-USD" }),
        ["amount 0.00001 is under the smallest on BTC-USD, 0.0001"] = Place(Bid(0.00001m, 60_000)),
        ["amount must be above 0 and at most 10^14, not -1"] = Place(Bid(-1, 60_000)),
        ["price is under the lowest on BTC-USD, 1"] = Place(Bid(1, 0.5m)),
        ["amount must be above 0 and at most 10^14, not 7"] = Place(Bid(decimal.MaxValue, 60_000)),
        ["price must be above 0 and at most 10^14, not 7"] = Place(Ask(1, decimal.MaxValue)),
        ["but a market order needs a price"] = Place(Bid(1, 1) with { Price = null }),
        ["market order takes no price"] = Place(MarketBuy with { Price = 1 }),
        ["MaxSlippage must be"] = Place(MarketBuy with { MaxSlippage = 1 }),
        ["Only a market order takes MaxSlippage"] = Place(Bid(1, 1) with { MaxSlippage = 0.01m }),
        ["never rests takes no lifetime"] = Place(MarketBuy with { Lifetime = TimeSpan.FromSeconds(1) }),
        ["lifetime must be"] = Place(Bid(1, 1) with { Lifetime = TimeSpan.MaxValue }),
        ["side or the type"] = Place(Bid(1, 1) with { Side = (Side)7 }),
        ["ErrReduceOnlyDisabled"] = Place(Bid(1, 1) with { ReduceOnly = true }),
        ["no order '77'"] = exchange => exchange.Cancel(new("77")),
        ["account"] = exchange => exchange.Venue(" "),
        ["A balance is from 0"] = exchange => exchange.SetBalance("bob", -1),
        ["A price of ETH-USD is from 0.1 to 1,000,000,000"] = exchange => exchange.SetPrice("ETH-USD", 0),
    };

    public static TheoryData<string> Causes => [.. Misuses.Keys];

    [Theory]
    [MemberData(nameof(Causes))]
    public void A_bad_argument_is_refused_with_its_cause(string cause) =>
        Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(() => Misuses[cause](Exchange)).Message);

    [Fact]
    public void An_order_is_rounded_so_that_it_is_no_worse_and_no_larger()
    {
        Exchange.Place("bob", Bid(0.12349m, 59_999.9m));
        Exchange.Place("bob", Ask(0.12349m, 60_000.1m));

        var book = Exchange.GetOrderBook(Btc);
        Assert.Equal((59_999m, 60_001m, 0.1234m), (book.BestBid, book.BestAsk, book.Bids[0].Amount));
    }

    [Fact]
    public async Task A_market_order_goes_five_percent_through_the_best_price()
    {
        Assert.Contains("is empty", Assert.Throws<InvalidOperationException>(() => Exchange.Place("bob", MarketBuy)).Message);
        Array.ForEach([60_000, 63_000, 63_001], price => Exchange.Place("carl", Ask(1, price)));

        Exchange.Place("bob", MarketBuy);
        await Exchange.StepAsync();

        Assert.Equal(2, Exchange.GetPosition("bob", Btc).Amount);
    }

    [Fact]
    public void A_refusal_by_the_chain_is_thrown_with_its_name_and_code()
    {
        var error = Assert.Throws<InvalidOperationException>(() => Exchange.Place("bob", LongTerm(Bid(10_000, 60_000))));

        Assert.Contains("ErrStatefulOrderCollateralizationCheckFailed, clob code 3007", error.Message);
        Assert.Empty(Exchange.GetOpenOrderIds("bob"));
    }

    [Fact]
    public async Task An_order_placed_on_the_exchange_is_adopted_and_cancelled_by_the_accounts_connector()
    {
        var id = Exchange.Place("alice", LongTerm(Bid(1, 60_000)));
        Exchange.Place("bob", LongTerm(Bid(1, 60_000)));
        await Exchange.StepAsync();
        var adopted = Assert.Single(Alice.OpenOrders);
        Assert.Equal((id, true, 1, 60_000), (adopted.ExchangeOrderId, adopted.IsExternal, adopted.Amount, adopted.Price));

        Alice.Cancel(adopted.ClientOrderId);
        await Exchange.StepAsync();

        Assert.Equal((OrderState.Cancelled, EndReason.CancelRequested, 0), Outcome(adopted.ClientOrderId));
        Assert.Empty(Exchange.GetOpenOrderIds("alice"));
    }

    [Fact]
    public async Task A_connectors_order_can_be_cancelled_from_elsewhere_any_number_of_times()
    {
        var id = Alice.Buy(Btc, 1, 60_000);
        await Exchange.StepAsync();
        var onExchange = Assert.Single(Exchange.GetOpenOrderIds("alice"));

        Exchange.Cancel(onExchange);
        Exchange.Cancel(onExchange);
        await Exchange.StepAsync();
        Exchange.Cancel(onExchange);

        Assert.Equal(EndReason.CancelRequested, Assert.Single(Seen<OrderCancelled>(), each => each.ClientOrderId == id).Reason);
    }

    [Fact]
    public async Task A_disposed_exchange_loses_its_connectors_takes_nothing_and_can_still_be_read()
    {
        await TradeAsync(Bid(1, 60_000));
        await using var late = new Connector(Exchange.Venue("carol"));

        await Exchange.DisposeAsync();

        await Assert.ThrowsAsync<VenueSetupException>(late.StartAsync);
        Assert.False(Alice.IsReady);
        Assert.Throws<ObjectDisposedException>(() => Exchange.Place("bob", Bid(1, 1)));
        await Assert.ThrowsAsync<ObjectDisposedException>(Exchange.StepAsync);
        Assert.Equal(1, Exchange.GetPosition("alice", Btc).Amount);
    }

    private static Action<LocalExchange> Place(OrderRequest request) => exchange => exchange.Place("bob", request);
}
