namespace TradingConnectors.Strategies;

/// <summary>Gives the venue's spelling of a pair, and refuses one that it has never listed: a misspelt pair would read as flat for ever.</summary>
internal sealed class PairNames(Connector connector, AccountView view)
{
    private const int MaxLengthShown = 40;

    // A pair stays known when its market is delisted, so that a running strategy does not throw.
    private readonly HashSet<string> _known = new(StringComparer.OrdinalIgnoreCase);

    /// <exception cref="StrategyException">The pair is unknown.</exception>
    public string Spell(string tradingPair)
    {
        ArgumentNullException.ThrowIfNull(tradingPair);
        if (!_known.TryGetValue(tradingPair, out var spelling))
        {
            spelling = connector.GetTradingRule(tradingPair)?.TradingPair ?? FindHeld(tradingPair) ?? throw new StrategyException(Explain(tradingPair), null);
            _known.Add(spelling);
        }

        return spelling;
    }

    private string? FindHeld(string tradingPair) =>
        view.Positions.FirstOrDefault(position => position.TradingPair.Equals(tradingPair, StringComparison.OrdinalIgnoreCase))?.TradingPair;

    // The connector's own refusal suggests a near pair. It checks an exit even while it is not ready.
    private string Explain(string tradingPair)
    {
        var check = connector.Risk.Check(new OrderRequest { TradingPair = tradingPair, Side = Side.Sell, Amount = 1, Type = OrderType.Market, ReduceOnly = true });
        var shown = string.Concat(tradingPair.Take(MaxLengthShown).Select(character => char.IsControl(character) ? ' ' : character));
        return check is { Reason: EndReason.UnknownPair, Message: { } message } ? message : $"The connector '{connector.Name}' has no pair '{shown}'.";
    }
}
