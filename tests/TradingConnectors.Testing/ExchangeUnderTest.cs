using TradingConnectors.Venues;

namespace TradingConnectors.Testing;

/// <summary>What the contract suite needs of an exchange: an ETH-USD market with an empty book, one account, and a counterparty.</summary>
public abstract class ExchangeUnderTest : IAsyncDisposable
{
    /// <summary>The account's position by the exchange's own books.</summary>
    public abstract decimal Position { get; }

    /// <summary>How many live orders the account has by the exchange's own books.</summary>
    public abstract int OpenOrders { get; }

    public abstract Venue NewVenue();

    /// <summary>The counterparty rests an order.</summary>
    public abstract Task OfferAsync(Side side, decimal amount, decimal price);

    /// <summary>The counterparty trades with what rests.</summary>
    public abstract Task TakeAsync(Side side, decimal amount, decimal price);

    /// <summary>The account rests a buy through another program.</summary>
    public abstract Task<ExchangeOrderId> BuyElsewhereAsync(decimal amount, decimal price);

    /// <summary>Lets an exchange that does not run by itself move on.</summary>
    public virtual Task AdvanceAsync() => Task.CompletedTask;

    public abstract ValueTask DisposeAsync();
}
