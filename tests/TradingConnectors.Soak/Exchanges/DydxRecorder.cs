using TradingConnectors.Dydx;
using TradingConnectors.Engine;
using TradingConnectors.Local;
using TradingConnectors.Sandbox.Dydx;
using OrderKind = TradingConnectors.Engine.OrderKind;

namespace TradingConnectors.Soak.Exchanges;

/// <summary>Enters the chain's events in the books of the accounts, without looking at the indexer. It names orders and fills as that does.</summary>
internal sealed class DydxRecorder(IReadOnlyDictionary<string, Books> accounts, TimeProvider clock)
{
    private static readonly Dictionary<MarketId, LocalMarket> Markets = Listings.Defaults.ToDictionary(market => market.Id);

    private readonly Dictionary<string, SubaccountChanged> _holdings = [];
    private readonly Dictionary<string, decimal> _unsettledFunding = [];
    private long _height;
    private uint _tradesInBlock;

    /// <summary>The orders that can trade, by the indexer's id.</summary>
    public Dictionary<string, Order> Live { get; } = [];

    /// <summary>What the chain holds for an account, valued at these oracle prices; null if it has never changed.</summary>
    public decimal? EquityOf(string owner, IReadOnlyList<MarketInfo> prices) => _holdings.GetValueOrDefault(owner) is not { } held
        ? null
        : Usdc.FromQuantums(held.Usdc) + _unsettledFunding.GetValueOrDefault(owner)
            + prices.Sum(market => Markets[market.Spec.Id].ToAmount(held.Positions.GetValueOrDefault(market.Spec.Id)) * LocalMarket.FromOraclePrice(market.OraclePrice));

    public void Apply(EngineEvent happened)
    {
        ApplyToOrders(happened);
        switch (happened)
        {
            case BlockBegan(var block):
                (_height, _tradesInBlock) = (block.Height, 0);
                break;
            case FillCommitted(var fill):
                var eventId = Uuids.OfEvent(_height, _tradesInBlock++);
                Enter(fill, fill.Maker, IndexerIds.Fill(eventId, isTaker: false), fill.MakerFee);
                Enter(fill, fill.Taker, IndexerIds.Fill(eventId, isTaker: true), fill.TakerFee);
                break;
            case SubaccountChanged change:
                _holdings[change.Subaccount.Owner] = change;
                break;
            case FundingAccrued accrued when accounts.TryGetValue(accrued.Subaccount.Owner, out var books):
                books.Funding.Add(Usdc.FromMillionths(accrued.Millionths));
                _unsettledFunding[accrued.Subaccount.Owner] = _unsettledFunding.GetValueOrDefault(accrued.Subaccount.Owner) + books.Funding[^1];
                break;
            case FundingSettled settled:
                _unsettledFunding.Remove(settled.Subaccount.Owner);
                break;
        }
    }

    /// <summary>A node that is behind has admitted an order that had expired on the chain. That makes no event, and it could never trade.</summary>
    public void EnterExpired(Order order)
    {
        if (!Live.ContainsKey(Uuids.Of(order.Id)) && Follow(order) is { EndedAt: null } booked)
        {
            (booked.EndedAt, booked.WasTurnedAway) = (DateTimeOffset.UnixEpoch, true);
        }
    }

    private void ApplyToOrders(EngineEvent happened)
    {
        switch (happened)
        {
            case OrderAdmitted(var order):
                Open(order);
                break;
            case OrderRested({ Id.IsShortTerm: true } order):
                Open(order);
                break;
            case OrderStored({ Parent: null } order):
                Store(order);
                break;
            case Engine.OrderTriggered(var order):
                Follow(order)?.HasFired = true;
                break;
            case OrderRemoved({ Id.IsShortTerm: true } order, _):
                End(order);
                break;
            case OrderDeleted({ Parent: null } order, _):
                End(order);
                break;
        }
    }

    private BookedOrder? Follow(Order placed)
    {
        var order = placed.Parent ?? placed;
        var market = Markets[order.Id.Market];
        return accounts.GetValueOrDefault(order.Id.Subaccount.Owner)?.Follow(Uuids.Of(order.Id), id => new()
        {
            Id = id,
            Terms = new(market.Pair, order.Side == OrderSide.Buy ? Side.Buy : Side.Sell, market.ToAmount(order.Size)),
            IsTwap = order.Id.Kind == OrderKind.Twap,
        });
    }

    // The chain forgets a stateful order that has ended, and would store a later copy under the same id. That is a second order, even if it never trades.
    private void Store(Order order)
    {
        if (Follow(order) is { EndedAt: not null } first)
        {
            accounts[order.Id.Subaccount.Owner].Follow($"{first.Id} again", id => new() { Id = id, Terms = first.Terms, EndedAt = first.EndedAt });
        }

        Open(order);
    }

    private void Open(Order order)
    {
        if (Follow(order) is { } booked)
        {
            booked.EndedAt = null;
            Live[booked.Id] = order;
        }
    }

    private void End(Order order)
    {
        if (Follow(order) is { } booked)
        {
            booked.EndedAt ??= clock.GetUtcNow();
            Live.Remove(booked.Id);
        }
    }

    private void Enter(Fill fill, Order order, string tradeId, ExactInt fee)
    {
        if (Follow(order) is not { } booked)
        {
            return;
        }

        var market = Markets[order.Id.Market];
        accounts[order.Id.Subaccount.Owner].AddFill(tradeId, booked, market.ToPrice(fill.Price), market.ToAmount(fill.Size), Usdc.FromQuantums(fee));

        // A block can fill an order that the node had dropped.
        if (booked.EndedAt is not null || booked.Executed >= booked.Terms.Amount)
        {
            booked.EndedAt = null;
            End(order);
        }
    }
}
