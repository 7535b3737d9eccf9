using System.Collections.Immutable;

namespace TradingConnectors.State;

/// <summary>A position at its average cost, with what it has gained and paid so far. It is immutable.</summary>
internal sealed record ProfitBook(string TradingPair)
{
    // The cost of a part that is closed is rounded here, and what is rounded off stays in the open part. So all sums are exact.
    public const int CostDecimals = 12;

    private const int MaxHours = 72;
    private const decimal MaxValue = 1e18m;

    public decimal Amount { get; init; }

    /// <summary>What the position cost; negative when it is short.</summary>
    public decimal Cost { get; init; }

    public decimal Realized { get; init; }

    public decimal Fees { get; init; }

    public ImmutableDictionary<string, decimal> OtherFees { get; init; } = ImmutableDictionary<string, decimal>.Empty;

    public decimal Funding { get; init; }

    public decimal Volume { get; init; }

    /// <summary>The part of the amount that has no fills and was booked at <see cref="EstimatedPrice"/>.</summary>
    public decimal EstimatedAmount { get; init; }

    public decimal EstimatedPrice { get; init; }

    /// <summary>The change of the amount in each recent hour that had a fill. Funding is paid on the hour, and can be reported after later fills.</summary>
    public ImmutableList<(DateTimeOffset Hour, decimal Change)> Hours { get; init; } = [];

    public Position Position => new() { TradingPair = TradingPair, Amount = Amount, EntryPrice = Amount == 0 ? 0 : Decimals.Trim(Cost / Amount) };

    /// <summary>A product, capped far above any real value so that no report can make a sum overflow.</summary>
    public static decimal Value(decimal amount, decimal price) =>
        Math.Abs((double)amount * (double)price) < (double)MaxValue ? amount * price : Math.Sign(amount) * Math.Sign(price) * MaxValue;

    public decimal UnrealizedAt(decimal mark) => Value(Amount, mark) - Cost;

    public decimal AmountAt(DateTimeOffset fundingTime) => Amount - Hours.Where(each => each.Hour >= HourOf(fundingTime)).Sum(each => each.Change);

    public ProfitBook After(FillReport fill)
    {
        var change = fill.Side == Side.Buy ? fill.Amount : -fill.Amount;
        var book = Trade(change, Value(change, fill.Price)) with { Volume = Volume + Value(fill.Amount, fill.Price) };
        var fee = Value(fill.Fee, 1);
        if (SpotPairs.BaseOf(TradingPair) is { } asset && string.Equals(fill.FeeCurrency, asset, StringComparison.OrdinalIgnoreCase))
        {
            // The fee leaves the holding, as if it had been sold at the price of the fill.
            var value = Value(fee, fill.Price);
            return Trade(change - fee, Value(change, fill.Price) - value) with { Volume = book.Volume, Fees = Fees + value };
        }

        return fee == 0 || IsQuoteCurrency(fill.FeeCurrency) ? book with { Fees = Fees + fee } : book with { OtherFees = Add(OtherFees, new(fill.FeeCurrency, fee)) };
    }

    /// <summary>Notes when the amount changed, for <see cref="AmountAt"/>.</summary>
    public ProfitBook Dated(DateTimeOffset time, decimal change)
    {
        var hour = HourOf(time);
        var index = Hours.FindIndex(each => each.Hour == hour);
        var hours = index >= 0 ? Hours.SetItem(index, (hour, Hours[index].Change + change)) : Hours.Add((hour, change));
        return this with { Hours = hours.Count > MaxHours ? hours.RemoveAt(0) : hours };
    }

    /// <summary>Adds a funding payment. Payments come in order, so the hours before it are of no further use.</summary>
    public ProfitBook AfterFunding(decimal amount, DateTimeOffset time) => this with { Funding = Funding + amount, Hours = Hours.RemoveAll(each => each.Hour < HourOf(time)) };

    /// <summary>Books a change of the position that has no fill, or takes one back when its fill has come.</summary>
    public ProfitBook Estimate(decimal change, decimal price) => Trade(change, Value(change, price)) with { EstimatedAmount = EstimatedAmount + change, EstimatedPrice = price };

    /// <summary>The two as one book.</summary>
    public ProfitBook With(ProfitBook other)
    {
        var book = other.Hours.Aggregate(Trade(other.Amount, other.Cost), (sum, each) => sum.Dated(each.Hour, each.Change));
        return book with
        {
            Realized = book.Realized + other.Realized,
            Fees = Fees + other.Fees,
            OtherFees = other.OtherFees.Aggregate(OtherFees, Add),
            Funding = Funding + other.Funding,
            Volume = Volume + other.Volume,
        };
    }

    public ProfitSummary Summary(string? tag, decimal? mark) => new()
    {
        TradingPair = TradingPair,
        Tag = tag,
        Position = Decimals.Trim(Amount),
        Realized = Decimals.Trim(Realized),
        Unrealized = Amount == 0 ? 0 : mark is { } price ? Decimals.Trim(UnrealizedAt(price)) : null,
        Fees = Decimals.Trim(Fees),
        OtherFees = OtherFees,
        Funding = Decimals.Trim(Funding),
        Volume = Decimals.Trim(Volume),
        IsEstimated = EstimatedAmount != 0,
    };

    private static DateTimeOffset HourOf(DateTimeOffset time) => new(time.UtcTicks - (time.UtcTicks % TimeSpan.TicksPerHour), TimeSpan.Zero);

    private static ImmutableDictionary<string, decimal> Add(ImmutableDictionary<string, decimal> fees, KeyValuePair<string, decimal> fee) =>
        fees.SetItem(fee.Key, fees.GetValueOrDefault(fee.Key) + fee.Value);

    private static decimal Part(decimal value, decimal part, decimal whole) => part == whole ? value : Math.Round(value * (part / whole), CostDecimals);

    // BTC-USD settles in a dollar coin such as USDC.
    private bool IsQuoteCurrency(string asset)
    {
        var quote = TradingPair.AsSpan(TradingPair.AsSpan().LastIndexOfAny('-', '/') + 1);
        const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
        return quote.Equals(asset, AnyCase) || (quote.Contains("USD", AnyCase) && asset.Contains("USD", AnyCase));
    }

    private ProfitBook Trade(decimal change, decimal value)
    {
        if (change == 0)
        {
            return this with { Realized = Realized - value };
        }

        if (Amount == 0 || Math.Sign(change) == Math.Sign(Amount))
        {
            return this with { Amount = Amount + change, Cost = Cost + value };
        }

        var closed = Math.Min(Math.Abs(change), Math.Abs(Amount));
        var gain = -Part(Cost, closed, Math.Abs(Amount)) - Part(value, closed, Math.Abs(change));
        return this with { Amount = Amount + change, Cost = Cost + value + gain, Realized = Realized + gain };
    }
}
