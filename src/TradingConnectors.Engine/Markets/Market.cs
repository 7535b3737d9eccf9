namespace TradingConnectors.Engine;

/// <summary>A market's oracle price and book.</summary>
internal sealed class Market(MarketSpec spec)
{
    public MarketSpec Spec { get; } = spec;

    public LimitBook<OrderRecord> Book { get; } = new();

    public ulong OraclePrice { get; set; } = spec.InitialOraclePrice;

    /// <summary>The quote quantums that a fill moves, rounded down.</summary>
    public ExactInt QuoteOf(Subticks price, Quantums size) => ExactInt.Product(price.Value, size.Value, Spec.QuantumConversionExponent);

    /// <summary>A position's value at the oracle price, in quote quantums rounded toward zero.</summary>
    public ExactInt ValueOf(ExactInt position) =>
        ExactInt.Product(position, OraclePrice, Spec.PriceExponent + Spec.AtomicResolution - MarketSpec.QuoteResolution);

    public void Rest(OrderRecord record, Order order)
    {
        record.Resting = order;
        record.Handle = Book.Add(order.Side, order.Price, order.Size - record.Filled, record);
    }

    /// <summary>Makes the book show what is left of a resting order after its fill amount changed.</summary>
    public void Refresh(OrderRecord record)
    {
        var left = record.Resting!.Size - record.Filled;
        if (left.IsZero)
        {
            Lift(record);
        }
        else
        {
            Book.Resize(record.Handle, left);
        }
    }

    /// <summary>Takes a resting order off the book.</summary>
    public void Lift(OrderRecord record)
    {
        Book.Remove(record.Handle);
        record.Resting = null;
    }
}
