using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>Says why a pair is not among the trading rules, from what has been read.</summary>
internal sealed class MissingPairs(MarketDirectory markets)
{
    /// <summary>A sentence, or null if nothing is known beyond that the pair is not listed.</summary>
    public string? Explain(string tradingPair)
    {
        if (markets.Find(tradingPair) is { IsDelisted: true } delisted)
        {
            return $"Hyperliquid has delisted {delisted.Rule.TradingPair}.";
        }

        return MarketNames.IsSpot(tradingPair) ? ExplainSpot(tradingPair) : ExplainPerpetual(tradingPair);
    }

    private string ExplainSpot(string tradingPair)
    {
        if (markets.SpotFault is { } fault)
        {
            return $"Hyperliquid's spot markets could not be read, and are tried again. {fault}";
        }

        var token = tradingPair.Split('/')[0];
        if (markets.Find($"U{tradingPair}")?.Rule.TradingPair is { } bridged)
        {
            return $"On Hyperliquid's spot market that token is called {bridged.Split('/')[0]}, so the pair is {bridged}.";
        }

        var quotes = markets.SpotMarkets.Select(market => market.Rule.TradingPair.Split('/'))
            .Where(tokens => tokens[0].Equals(token, StringComparison.OrdinalIgnoreCase))
            .Select(tokens => tokens[^1])
            .ToList();
        return quotes.Count > 0
            ? $"On Hyperliquid {Causes.Quote(token)} trades against {string.Join(" and ", quotes)}."
            : $"Hyperliquid has no spot market for a token called {Causes.Quote(token)}.";
    }

    private string? ExplainPerpetual(string tradingPair)
    {
        var named = MarketNames.DexOf(tradingPair);
        if (named == MarketNames.FirstDex)
        {
            return markets.Find($"k{tradingPair}") is { IsDelisted: false } scaled ? $"Hyperliquid lists that coin in thousands, as {scaled.Rule.TradingPair}." : null;
        }

        if (markets.Dexes.Find(named) is not { } dex)
        {
            return markets.Dexes.IsLoaded
                ? $"Hyperliquid has no dex called {Causes.Quote(named)} on this network."
                : "Hyperliquid's list of dexes could not be read, and is tried again.";
        }

        if (markets.FaultOf(dex) is { } fault)
        {
            return $"The markets of the dex {dex} could not be read, and are tried again. {fault}";
        }

        return markets.Dexes.Followed.Contains(dex) ? null : $"The markets of the dex {dex} are read only if HyperliquidOptions.BuilderDexes names it.";
    }
}
