using TradingConnectors.Engine;
using StoredOrderTriggered = TradingConnectors.Engine.OrderTriggered;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>Keeps the indexer's tables in step with a node's events. It never asks the node anything.</summary>
internal sealed class Projection
{
    private const int StatisticsPeriod = 10_000;

    private readonly IndexerTables _tables;
    private readonly HashSet<string> _addresses;
    private readonly ShortTermFeed _shortTerm;
    private readonly StatefulFeed _stateful;
    private readonly FillFeed _fills;
    private Block _block;
    private int _firstLevelUpdate;

    /// <param name="tables">What is indexed so far.</param>
    /// <param name="addresses">The owners whose subaccounts are followed. The simulated market's traders have no address.</param>
    public Projection(IndexerTables tables, IEnumerable<string> addresses)
    {
        _tables = tables;
        _addresses = [.. addresses];
        _shortTerm = new(tables);
        _stateful = new(tables);
        _fills = new(tables, _shortTerm, IsFollowed);
        _block = tables.Latest;
    }

    private bool IsInBlock => _block != _tables.Latest;

    public void Apply(IEnumerable<EngineEvent> events)
    {
        _firstLevelUpdate = _tables.Updates.Count;
        foreach (var each in events)
        {
            if (each is BookLevelChanged change)
            {
                SetLevel(change);
                continue;
            }

            ApplyToOrders(each);
            ApplyToAccounts(each);
            ApplyToMarkets(each);
            _firstLevelUpdate = _tables.Updates.Count;
        }
    }

    public void RefreshStatistics()
    {
        foreach (var market in _tables.Markets)
        {
            market.RefreshStatistics(_tables.Latest.Time, _tables.Updates);
        }
    }

    private bool IsFollowed(SubaccountId id) => _addresses.Contains(id.Owner);

    // Updates are ordered by order, not by level: a taker's remainder shows before the levels it took have gone, and so crosses them.
    private void SetLevel(BookLevelChanged change)
    {
        var market = _tables[change.Market];
        market.Book.Set(change.Side, change.Level);
        _tables.Updates.Insert(change.Level.Size == 0 ? _tables.Updates.Count : _firstLevelUpdate++, new LevelChanged(market, change.Side, change.Level));
    }

    private void ApplyToOrders(EngineEvent happened)
    {
        switch (happened)
        {
            case OrderAdmitted { Order: var order }:
                _shortTerm.Open(order);
                break;
            case CancelAdmitted { Id: var id }:
                _shortTerm.Remove(id, RemovalReason.UserCanceled);
                break;
            case OrdersMatched { Fill: var fill }:
                _shortTerm.Match(fill.Maker, fill.MakerFilled);
                _shortTerm.Match(fill.Taker, fill.TakerFilled);
                break;
            case MatchUnseen unseen:
                _shortTerm.Match(unseen.Order, unseen.Total);
                break;
            case OrderRested { Order: { Id.IsShortTerm: true } order } when IsFollowed(order.Id.Subaccount):
                _shortTerm.Rest(order);
                break;
            case OrderRemoved { Order.Id: { IsShortTerm: true } id, Reason: var reason and not RemovalReason.UserCanceled } when IsFollowed(id.Subaccount):
                _shortTerm.Remove(id, reason);
                break;
            case OrderRested { Order: { Id.IsShortTerm: false } order }:
                _stateful.Rest(order);
                break;
            case OrderRemoved { Order: { Id.IsShortTerm: false } order, Reason: var reason } when !IsInBlock:
                _stateful.Drop(order, reason);
                break;
            case OrderStored { Order: var order }:
                _stateful.Store(order, _block);
                break;
            case StoredOrderTriggered { Order: var order }:
                _stateful.Trigger(order, _block);
                break;
            case OrderDeleted { Order: var order, Reason: var reason }:
                _stateful.Delete(order, reason, _block);
                break;
        }
    }

    private void ApplyToAccounts(EngineEvent happened)
    {
        switch (happened)
        {
            case FillCommitted { Fill: var fill }:
                _fills.Add(fill, _block);
                break;
            case OffsetCommitted { Offset: var offset }:
                _fills.Add(offset, _block);
                break;
            case FundingSettled { Subaccount: var id } when IsFollowed(id):
                _tables.GetSubaccount(id).UnsettledFunding = default;
                break;
            case SubaccountChanged change when IsFollowed(change.Subaccount):
                SetUsdc(_tables.GetSubaccount(change.Subaccount), FillFeed.UsdcOf(change.Usdc));
                break;
        }
    }

    private void ApplyToMarkets(EngineEvent happened)
    {
        switch (happened)
        {
            case BlockBegan { Block: var block }:
                _block = block;
                break;
            case MarketListed listed:
                _tables.Add(new(listed.Ticker, listed.Spec));
                _tables.Updates.Add(new MarketChanged(_tables[listed.Spec.Id]));
                SetOraclePrice(_tables[listed.Spec.Id], listed.Spec.InitialOraclePrice);
                break;
            case MarketStatusChanged change:
                _tables[change.Market].Status = change.Status;
                _tables.Updates.Add(new MarketChanged(_tables[change.Market]));
                break;
            case OraclePriceChanged change:
                SetOraclePrice(_tables[change.Market], change.Price);
                break;
            case FundingForecast forecast:
                _tables[forecast.Market].NextFundingRate = IndexedMarket.HourlyRate(forecast.RatePpm);
                break;
            case FundingForced:
                RefreshStatistics();
                break;
            case FundingRateApplied applied:
                ApplyFunding(_tables[applied.Market], applied);
                break;
            case BlockCommitted:
                EndBlock();
                break;
        }
    }

    private void SetUsdc(IndexedSubaccount subaccount, Numeric usdc)
    {
        subaccount.Usdc = usdc;
        subaccount.UpdatedAtHeight = _block.Height;
        _tables.Updates.Add(new UsdcChanged(subaccount.Id, usdc, _block.Height));
    }

    private void SetOraclePrice(IndexedMarket market, ulong price)
    {
        market.OraclePrice = market.OraclePriceOf(price);
        _tables.Updates.Add(new OracleChanged(market, market.OraclePrice, _block));
    }

    // No socket is told of a payment.
    private void ApplyFunding(IndexedMarket market, FundingRateApplied applied)
    {
        var funding = new FundingRow(_block, IndexedMarket.HourlyRate(applied.RatePpm), market.OraclePrice, market.FundingIndexOf(applied.Index));
        var rise = funding.Index - (market.Funding.Last?.Index ?? default);
        market.Funding.Add(funding);
        foreach (var subaccount in _tables.Subaccounts.Values)
        {
            subaccount.Charge(market, funding, rise);
        }
    }

    private void EndBlock()
    {
        var areStatisticsDue = _block.Time / StatisticsPeriod != _tables.Latest.Time / StatisticsPeriod;
        _tables.Latest = _block;
        foreach (var market in _tables.Markets)
        {
            market.EndBlock(_block, _tables.Updates);
        }

        if (areStatisticsDue)
        {
            RefreshStatistics();
        }

        _shortTerm.ForgetExpired();
        _tables.Updates.Add(new BlockIndexed(_block));
    }
}
