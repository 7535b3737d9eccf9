namespace TradingConnectors.Engine;

/// <summary>A market's status, oracle price, book and positions.</summary>
internal sealed class Market(MarketSpec spec, ChangeFeed changes)
{
    public MarketSpec Spec { get; } = spec;

    public MarketStatus Status { get; set; } = spec.InitialStatus;

    public LimitBook<OrderRecord> Book { get; } = new();

    public TriggerBook Triggers { get; } = new();

    public Holders Holders { get; } = new();

    public MarketFunding Funding { get; set; } = new();

    public ulong OraclePrice { get; private set; } = spec.InitialOraclePrice;

    public Ratio OracleSubticks { get; private set; } = spec.ToSubticks(spec.InitialOraclePrice);

    /// <summary>The oracle price that the next block will write.</summary>
    public ulong? ProposedPrice { get; set; }

    /// <summary>The range of the fill prices that the block now being made has committed.</summary>
    public (Subticks Lowest, Subticks Highest)? TradedInBlock { get; set; }

    public void SetOraclePrice(ulong price)
    {
        OraclePrice = price;
        OracleSubticks = Spec.ToSubticks(price);
    }

    public void NoteTrade(Subticks price)
    {
        var (lowest, highest) = TradedInBlock ?? (price, price);
        TradedInBlock = (new(Math.Min(lowest.Value, price.Value)), new(Math.Max(highest.Value, price.Value)));
    }

    /// <summary>The quote quantums that a fill moves, rounded down.</summary>
    public ExactInt QuoteOf(ExactInt subticks, Quantums size) => ExactInt.Product(subticks, size.Value, Spec.QuantumConversionExponent);

    /// <summary>A position's value at the oracle price, in quote quantums rounded toward zero.</summary>
    public ExactInt ValueOf(ExactInt position) =>
        ExactInt.Product(position, OraclePrice, Spec.PriceExponent + Spec.AtomicResolution - MarketSpec.QuoteResolution);

    /// <summary>Moves a price to the tick, and into the range that 64 bits hold.</summary>
    public Subticks ToTick(Ratio subticks, bool roundUp)
    {
        var tick = Spec.Tick.Value;
        var ticks = subticks / Ratio.Of(tick);
        var whole = (roundUp ? ticks.Ceiling() : ticks.Floor()).ToUInt64Saturating();
        return new(Math.Min(whole, ulong.MaxValue / tick) * tick);
    }

    public void Rest(OrderRecord record, Order order)
    {
        changes.NoteLevel(this, order.Side, order.Price);
        record.Resting = order;
        record.Handle = Book.Add(order.Side, order.Price, order.Size - record.Filled, record);
        if (order.ReduceOnly)
        {
            record.Owner.RestingReduceOnly.Add(record);
        }
    }

    /// <summary>Makes the book show what is left of a resting order after its fill amount changed.</summary>
    public void Refresh(OrderRecord record)
    {
        var order = record.Resting!;
        var left = order.Size - record.Filled;
        if (left.IsZero)
        {
            Lift(record);
        }
        else
        {
            changes.NoteLevel(this, order.Side, order.Price);
            Book.Resize(record.Handle, left);
        }
    }

    /// <summary>Takes a resting order off the book.</summary>
    public void Lift(OrderRecord record)
    {
        var order = record.Resting!;
        changes.NoteLevel(this, order.Side, order.Price);
        Book.Remove(record.Handle);
        record.Resting = null;
        if (order.ReduceOnly)
        {
            record.Owner.RestingReduceOnly.Remove(record);
        }
    }
}
