using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Local.Tests;

public sealed class LocalRestartContractTests() : RestartContract(new LocalContractTests.SteppedExchange());

public sealed class LocalContractTests() : VenueContract(new SteppedExchange())
{
    [Fact]
    public async Task A_cancelled_short_term_order_stays_pending_until_its_good_til_block_has_passed()
    {
        await StartAsync();
        var id = Connector.Place(Buy(1, 3000) with { Lifetime = 5 * SteppedExchange.BlockInterval });
        await UntilAsync(() => Order(id).State == OrderState.Open, advance: false);

        Assert.Equal(CancelOutcome.Acknowledged, (await Connector.CancelAsync(id)).Outcome);
        for (var block = 1; block <= 5; block++)
        {
            Assert.Equal(OrderState.PendingCancel, Order(id).State);
            await Exchange.AdvanceAsync();
        }

        Assert.Equal("Created, Cancelled 0 CancelRequested", OrderStories.Tell(Events, id));
    }

    internal sealed class SteppedExchange(FakeTimeProvider? clock = null) : ExchangeUnderTest
    {
        // Long enough for the suite's short life to fit the short-term window.
        public static readonly TimeSpan BlockInterval = TimeSpan.FromSeconds(2);

        /// <summary>Moves with the blocks. Without it, the exchange is on the system clock.</summary>
        public FakeTimeProvider? Clock { get; } = clock;

        public LocalExchange Local { get; } =
            new(new LocalExchangeOptions { ManualBlocks = true, SimulatedMarket = false, BlockInterval = BlockInterval, TimeProvider = clock ?? TimeProvider.System });

        public override decimal Position => Local.GetPosition("us", Pair).Amount;

        public override int OpenOrders => Local.GetOpenOrderIds("us").Count;

        public override Venue NewVenue() => Local.Venue("us");

        public override Task OfferAsync(Side side, decimal amount, decimal price) => PlaceAsync("them", Buy(amount, price) with { Side = side });

        public override Task TakeAsync(Side side, decimal amount, decimal price) =>
            PlaceAsync("them", Buy(amount, price) with { Side = side, Type = OrderType.ImmediateOrCancel });

        public override Task<ExchangeOrderId> BuyElsewhereAsync(decimal amount, decimal price) => PlaceAsync("us", Buy(amount, price));

        public override async Task AdvanceAsync()
        {
            await Local.StepAsync();
            Clock?.Advance(BlockInterval);
        }

        public override ValueTask DisposeAsync() => Local.DisposeAsync();

        private async Task<ExchangeOrderId> PlaceAsync(string account, OrderRequest request)
        {
            var id = Local.Place(account, request);
            await AdvanceAsync();
            return id;
        }
    }
}
