namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>What a test or an operator changes while the exchange runs. Bad input throws before anything has changed.</summary>
internal sealed class HyperliquidControls(Exchange exchange)
{
    private const int RateDecimals = 10;

    private Listing Listing => exchange.State.Listing;

    public void CheckPrice(string pair, decimal price) => RequirePrice(Find(pair), price);

    public void SetPrice(string pair, decimal price)
    {
        var market = Find(pair);
        RequirePrice(market, price);
        exchange.SetPrice(market, price);
    }

    public void SetFundingRate(string pair, decimal? hourlyRate)
    {
        var market = Perpetual(pair, "has a funding rate");
        OptionRules.RequireFundingRate(hourlyRate);
        market.Funding.Fixed = hourlyRate is { } rate ? decimal.Round(rate, RateDecimals) : null;
    }

    public void List(SandboxMarket settings)
    {
        if (Listing.FindPair(settings.TradingPair) is { IsDelisted: true } delisted)
        {
            Relist(delisted, settings);
            return;
        }

        OptionRules.RequireListable(settings, Listing.Markets.Select(market => market.Settings));
        exchange.Open(Listing.Add(settings));
    }

    public void Delist(string pair)
    {
        var market = Perpetual(pair, "can be delisted");
        if (market.IsDelisted)
        {
            throw new ArgumentException($"{market.Pair} is already delisted on Hyperliquid.");
        }

        exchange.Delist(market);
    }

    public ulong PlacePositionStop(string address, string pair, decimal triggerPrice)
    {
        var market = Find(pair);
        RequirePrice(market, triggerPrice);
        return exchange.Site.PlacePositionStop(AccountAt(address), market, triggerPrice);
    }

    public ulong PlaceTrailingStop(string address, string pair, decimal retracement, decimal? activationPrice)
    {
        var market = Find(pair);
        RequirePrice(market, activationPrice);
        return retracement is > 0 and < 1
            ? exchange.Site.PlaceTrailingStop(AccountAt(address), market, new(retracement, activationPrice))
            : throw new ArgumentException("A retracement is a part of the price, between 0 and 1.");
    }

    public ulong PlaceTwap(string address, string pair, decimal amount, TimeSpan duration, decimal? triggerPrice, decimal? stopPrice)
    {
        var market = Find(pair);
        RequirePrice(market, triggerPrice);
        RequirePrice(market, stopPrice);
        if (duration <= TimeSpan.Zero || duration.TotalMinutes > uint.MaxValue || duration.Ticks % TimeSpan.TicksPerMinute != 0)
        {
            throw new ArgumentException("A TWAP lasts a whole number of minutes.");
        }

        var terms = new StartTwap(market.Asset, amount > 0, Math.Abs(amount), ReduceOnly: false, (uint)duration.TotalMinutes, Randomize: false);
        return exchange.Site.StartTwap(AccountAt(address), market, terms, triggerPrice, stopPrice);
    }

    private static void RequirePrice(Market market, decimal? price)
    {
        if (price is { } given && !market.Rules.IsMarkPrice(given))
        {
            throw new ArgumentException($"A price of {market.Pair} is {market.Rules.MarkPriceRule}.");
        }
    }

    // It keeps its number, and its history is in its units.
    private void Relist(Market market, SandboxMarket settings)
    {
        if (settings with { TradingPair = market.Pair, Price = market.StartPrice } != market.Settings)
        {
            throw new ArgumentException($"{market.Pair} can be listed again only with the rules that it had. Its price may differ.");
        }

        RequirePrice(market, settings.Price);
        market.Mark = settings.Price;
        exchange.Open(market);
    }

    private Market Find(string pair) =>
        Listing.FindPair(pair) ?? throw new ArgumentException($"The sandbox has no such pair. It has {string.Join(", ", Listing.Markets.Select(known => known.Pair))}.");

    private Market Perpetual(string pair, string predicate) =>
        Find(pair) is { IsSpot: false } market ? market : throw new ArgumentException($"Only a perpetual {predicate}.");

    private Account AccountAt(string address) =>
        exchange.State.Registry.Find(address.ToLowerInvariant()) ?? throw new ArgumentException("The sandbox has no account with that address.");
}
