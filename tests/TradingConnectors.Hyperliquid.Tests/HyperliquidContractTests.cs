using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class HyperliquidContractTests() : VenueContract(new MockedExchange())
{
    private sealed class MockedExchange : ExchangeUnderTest
    {
        private const string Coin = "ETH";

        private readonly FakeHyperliquid _exchange = new();

        public override decimal Position => _exchange.Position(Coin);

        public override int OpenOrders => _exchange.OpenOrders.Count;

        public override Venue NewVenue()
        {
            // A busy machine must not look like a silent or slow exchange.
            var options = _exchange.Options();
            options.RequestLifetime = options.SilenceTimeout = options.SubscribeTimeout = TimeSpan.FromMinutes(5);
            return new HyperliquidVenue(options);
        }

        public override Task OfferAsync(Side side, decimal amount, decimal price)
        {
            _exchange.AddLiquidity(Coin, side, price, amount);
            return Task.CompletedTask;
        }

        public override Task TakeAsync(Side side, decimal amount, decimal price) => Task.FromResult(_exchange.Trade(Coin, side, price, amount));

        public override Task<ExchangeOrderId> BuyElsewhereAsync(decimal amount, decimal price) =>
            Task.FromResult(new ExchangeOrderId(FormattableString.Invariant($"{_exchange.PlaceElsewhere(Coin, Side.Buy, price, amount)}")));

        public override ValueTask DisposeAsync()
        {
            _exchange.Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
