namespace TradingConnectors.Engine;

/// <summary>A TWAP's duration and interval in seconds, and how far past the oracle price a leg goes if there is no limit price.</summary>
internal sealed record TwapParameters(uint Duration, uint Interval, uint PriceTolerancePpm)
{
    public bool IsValid =>
        Interval is >= 30 and <= 3_600 && Duration is >= 300 and <= 86_400 && Duration % Interval == 0 && PriceTolerancePpm < 1_000_000;

    public uint Legs => Interval == 0 ? 0 : Duration / Interval;
}
