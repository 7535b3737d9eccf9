namespace TradingConnectors;

/// <summary>What made the account trade. Later versions may add values.</summary>
public enum FillOrigin
{
    /// <summary>An order of the account.</summary>
    Order,

    /// <summary>The account fell below its maintenance margin, and the exchange closed a position by force.</summary>
    Liquidation,

    /// <summary>The exchange closed a bankrupt position against an opposite one. The account may have held either.</summary>
    Deleveraging,

    /// <summary>The market was wound up, and its positions were closed.</summary>
    Settlement,
}
