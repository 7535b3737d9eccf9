using System.Globalization;
using TradingConnectors.Engine;
using TradingConnectors.Local;
using TradingConnectors.Simulation.Checking;

namespace TradingConnectors.Simulation.World;

/// <summary>Keeps the account's books from the engine's events alone, beside the local exchange's own and without looking at them.</summary>
internal sealed class EngineLedger(string account, TimeProvider time, OrderMaker maker)
{
    private static readonly Dictionary<MarketId, LocalMarket> Markets = Listings.Defaults.ToDictionary(market => market.Id);

    private readonly SubaccountId _account = new(account, 0);
    private readonly OrderedDictionary<uint, Entry> _orders = [];
    private readonly List<LedgerFill> _fills = [];
    private readonly List<decimal> _funding = [];
    private readonly Queue<long> _usesOfExitShare = new();
    private long _trades;
    private long _height;
    private DateTimeOffset _lastBlockAt;

    /// <summary>Whether exits and the other program have used the four orders in 100 blocks that are kept for exits.</summary>
    public bool HasNoRoomForExits => _usesOfExitShare.Count(height => _height - height <= 101) >= 4;

    /// <summary>When that share ran out. An exit that waits for a block can be refused then, long after its request was answered.</summary>
    public List<Obstacle> ExitShareRanOut { get; } = [];

    /// <summary>The chain has refused an exit or an order of the other program, which counts against the allowance all the same.</summary>
    public void NoteRefusedAttempt() => _usesOfExitShare.Enqueue(_height);

    public void Apply(EngineEvent happened)
    {
        switch (happened)
        {
            case OrderRested(var order) when order.Id.IsShortTerm:
                Follow(order)?.EndedAt = null;
                break;
            case OrderStored(var order):
                NoteStored(order);
                break;
            case BlockCommitted block:
                _height = block.Height.Value;
                _lastBlockAt = time.GetUtcNow();
                break;
            case OrderRemoved(var order, _) when order.Id.IsShortTerm:
                End(order);
                break;
            case OrderDeleted({ Parent: null } order, _):
                End(order);
                break;
            case FillCommitted(var fill):
                _trades++;
                Book(fill, fill.Maker, fill.MakerFee);
                Book(fill, fill.Taker, fill.TakerFee + fill.InsuranceFee);
                break;
            case OffsetCommitted(var offset):
                _trades++;
                Book(offset);
                break;
            case FundingAccrued accrued when accrued.Subaccount == _account:
                _funding.Add(Usdc.FromMillionths(accrued.Millionths));
                break;
        }
    }

    public ExchangeLedger ToLedger(decimal balance) => new()
    {
        Orders = [.. _orders.Select(each => new LedgerOrder { ExchangeOrderId = Text(each.Key), Tag = each.Value.Tag, EndedAt = each.Value.EndedAt })],
        Fills = [.. _fills],
        Funding = [.. _funding],
        Account = new()
        {
            Balance = balance,
            Positions = _fills.GroupBy(fill => fill.TradingPair).ToDictionary(fills => fills.Key, fills => fills.Sum(fill => fill.Side == "BUY" ? fill.Amount : -fill.Amount)),
        },
    };

    private static string Text(long number) => number.ToString(CultureInfo.InvariantCulture);

    // A TWAP's leg counts as the TWAP.
    private Entry? Follow(Order placed)
    {
        var order = placed.Parent ?? placed;
        if (order.Id.Subaccount != _account || order.Id.Kind == OrderKind.Liquidation)
        {
            return null;
        }

        if (!_orders.TryGetValue(order.Id.ClientId, out var entry))
        {
            var market = Markets[order.Id.Market];
            var tag = maker.TagOf(market.Pair, order.Side == OrderSide.Buy ? Side.Buy : Side.Sell, market.ToAmount(order.Size));
            _orders.Add(order.Id.ClientId, entry = new Entry { Id = order.Id.ClientId, Tag = tag, Left = order.Size });
        }

        return entry;
    }

    private void NoteStored(Order order)
    {
        if (Follow(order) is { } entry && order.Parent is null && (order.ReduceOnly || entry.Tag is null))
        {
            _usesOfExitShare.Enqueue(_height);
            if (HasNoRoomForExits)
            {
                // The chain counted the order when it was admitted, which was after the last block.
                ExitShareRanOut.Add(new(ObstacleKind.NoRoom, null, _lastBlockAt) { Duration = time.GetUtcNow() - _lastBlockAt });
            }
        }
    }

    private void End(Order order) => Follow(order)?.EndedAt ??= time.GetUtcNow();

    private void Book(Fill fill, Order order, ExactInt fee)
    {
        if (order.Id.Subaccount != _account)
        {
            return;
        }

        var market = Markets[order.Id.Market];
        var entry = Follow(order);
        Book(market, entry, order.Side == OrderSide.Buy, market.ToAmount(fill.Size), market.ToPrice(fill.Price), Usdc.FromQuantums(fee));
        if (entry is not null && (entry.Left -= fill.Size).Value == 0)
        {
            End(order);
        }
    }

    private void Book(Offset offset)
    {
        if (offset.Closed == _account || offset.Counterparty == _account)
        {
            var market = Markets[offset.Market];
            var amount = market.ToAmount(offset.Size);
            var isBuy = (offset.Side == OrderSide.Buy) == (offset.Closed == _account);
            Book(market, null, isBuy, amount, decimal.Round(Usdc.FromQuantums(offset.Quote) / amount, 12), 0);
        }
    }

    private void Book(LocalMarket market, Entry? order, bool isBuy, decimal amount, decimal price, decimal fee) => _fills.Add(new()
    {
        TradeId = Text(_trades),
        ExchangeOrderId = order is null ? null : Text(order.Id),
        TradingPair = market.Pair,
        Side = isBuy ? "BUY" : "SELL",
        Price = price,
        Amount = amount,
        Fee = fee,
    });

    private sealed class Entry
    {
        public required uint Id { get; init; }

        public required string? Tag { get; init; }

        public required Quantums Left { get; set; }

        public DateTimeOffset? EndedAt { get; set; }
    }
}
