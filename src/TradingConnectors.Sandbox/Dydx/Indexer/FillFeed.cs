using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>Turns a block's trades into public trades, fills, positions, and the statuses that fills give their orders.</summary>
internal sealed class FillFeed(IndexerTables tables, ShortTermFeed shortTerm, Predicate<SubaccountId> isFollowed)
{
    private const string Limit = "LIMIT";
    private const string Liquidated = "LIQUIDATED";
    private const string Deleveraged = "DELEVERAGED";

    private long _height;
    private uint _eventIndex;

    public static Numeric UsdcOf(ExactInt quoteQuantums) => Numeric.Of(quoteQuantums.ToBigInteger(), MarketSpec.QuoteResolution);

    public void Add(Fill fill, Block block)
    {
        var market = tables[fill.Maker.Id.Market];
        var trade = new TradeRow(NextEventId(block), block, fill.Taker.Side, market.SizeOf(fill.Size.Value), market.PriceOf(fill.Price), fill.IsLiquidation ? Liquidated : Limit);
        market.Add(trade, fill.Taker.Id.Subaccount, fill.Maker.Id.Subaccount);
        var maker = SideOf(trade, market, isTaker: false, fill.IsLiquidation ? "LIQUIDATION" : Limit) with { Fee = UsdcOf(fill.MakerFee) };
        var taker = SideOf(trade, market, isTaker: true, trade.Type) with { Fee = UsdcOf(fill.TakerFee + fill.InsuranceFee) };
        AddToOrder(fill.Maker, fill.MakerFilled, maker);
        if (fill.IsLiquidation)
        {
            Record(fill.Taker.Id.Subaccount, taker, order: null);
        }
        else
        {
            AddToOrder(fill.Taker, fill.TakerFilled, taker);
        }
    }

    public void Add(Offset offset, Block block)
    {
        var market = tables[offset.Market];
        var size = market.SizeOf(offset.Size.ToBigInteger());
        var trade = new TradeRow(NextEventId(block), block, offset.Side, size, UsdcOf(offset.Quote) / size, Deleveraged);
        market.Add(trade, offset.Closed, offset.Counterparty);
        Record(offset.Closed, SideOf(trade, market, isTaker: true, Deleveraged), order: null);
        Record(offset.Counterparty, SideOf(trade, market, isTaker: false, "OFFSETTING"), order: null);
    }

    private static FillRow SideOf(TradeRow trade, IndexedMarket market, bool isTaker, string type) => new(
        trade.EventId, trade.Block, market.Ticker, market.Spec.Id.Value, isTaker == (trade.Side == OrderSide.Buy) ? OrderSide.Buy : OrderSide.Sell, trade.Size, trade.Price, type, isTaker);

    private string NextEventId(Block block)
    {
        _eventIndex = block.Height == _height ? _eventIndex + 1 : 0;
        _height = block.Height;
        return Uuids.OfEvent(_height, _eventIndex);
    }

    private void AddToOrder(Order order, Quantums total, FillRow fill)
    {
        if (isFollowed(order.Id.Subaccount))
        {
            var row = order.Parent is { } twap ? FillSuborder(order, twap, fill) : FillOrder(order, total, fill.Block);
            var type = order.Parent is not null && fill.Type == Limit ? "TWAP_SUBORDER" : fill.Type;
            Record(order.Id.Subaccount, fill with { Type = type, OrderId = row.Id, ClientMetadata = order.ClientMetadata }, row);
        }
    }

    private OrderRow FillOrder(Order order, Quantums total, Block block)
    {
        var market = tables[order.Id.Market];
        var status = order switch
        {
            _ when total == order.Size => OrderRow.Filled,
            { TimeInForce: TimeInForce.ImmediateOrCancel } => OrderRow.Canceled,
            _ => shortTerm.StatusAfterPartialFill(order.Id),
        };
        if (total == order.Size)
        {
            shortTerm.Complete(order);
        }

        return tables.Store(OrderRow.Of(order, market, status) with
        {
            TotalFilled = market.SizeOf(total.Value),
            CreatedAtHeight = tables.FindStored(order.Id)?.CreatedAtHeight ?? block.Height,
            Updated = block,
            IsOnChain = !order.Id.IsShortTerm,
        });
    }

    // The indexer compares the TWAP's running total with the size of the suborder, and sends the suborder's terms under the TWAP's id.
    private OrderRow FillSuborder(Order suborder, Order twap, FillRow fill)
    {
        var parent = tables.FindStored(twap.Id)!;
        var legSize = tables[twap.Id.Market].SizeOf(suborder.Size.Value);
        var total = parent.TotalFilled + fill.Size;
        parent = tables.Store(parent with
        {
            Price = Numeric.Average(parent.Price, parent.TotalFilled, fill.Price, fill.Size),
            TotalFilled = total,
            Status = total >= legSize ? OrderRow.Filled : OrderRow.Open,
            Updated = fill.Block,
        });
        return parent with { Size = legSize, Kind = OrderKind.TwapSuborder, Expiry = suborder.GoodTilBlockTime.Seconds };
    }

    private void Record(SubaccountId id, FillRow fill, OrderRow? order)
    {
        if (isFollowed(id))
        {
            tables.Updates.Add(new Filled(id, fill, order, tables.GetSubaccount(id).Add(fill), tables[new(fill.ClobPairId)].OraclePrice));
        }
    }
}
