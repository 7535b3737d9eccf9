namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>An hour's funding on one market.</summary>
internal sealed record FundingRow(decimal Rate, decimal Premium, long Time);

/// <summary>Averages a market's premium over the hour, and derives the hourly rate from it.</summary>
internal sealed class FundingRate
{
    private const decimal InterestPerEightHours = 0.0001m;
    private const decimal MaxCorrection = 0.0005m;
    private const decimal MaxRate = 0.04m;

    public decimal PremiumSum { get; set; }

    public int Samples { get; set; }

    public History<FundingRow> Past { get; } = new(10_000);

    /// <summary>A rate that was set from outside, and holds whatever the premium.</summary>
    public decimal? Fixed { get; set; }

    /// <summary>The rate if the hour ended now.</summary>
    public decimal Current =>
        Fixed ?? decimal.Round(Math.Clamp((Premium + Math.Clamp(InterestPerEightHours - Premium, -MaxCorrection, MaxCorrection)) / 8, -MaxRate, MaxRate), 10);

    private decimal Premium => Samples == 0 ? 0 : decimal.Round(PremiumSum / Samples, 10);

    /// <summary>An average premium that leads to an hourly rate.</summary>
    public static decimal PremiumFor(decimal rate) => (8 * rate) - InterestPerEightHours is not 0 and var excess ? (8 * rate) + (Math.Sign(excess) * MaxCorrection) : 0;

    public void Sample(decimal premium)
    {
        PremiumSum += premium;
        Samples++;
    }

    public FundingRow CloseHour(long now)
    {
        var row = new FundingRow(Current, Premium, now);
        Past.Add(row);
        (PremiumSum, Samples) = (0, 0);
        return row;
    }
}
