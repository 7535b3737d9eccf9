namespace TradingConnectors;

/// <summary>Where an exchange in the style of dYdX keeps a resting order. It makes no difference on other exchanges.</summary>
public enum OrderTerm
{
    /// <summary>Short-term if the order never rests or its lifetime fits the short-term window, and otherwise long-term.</summary>
    Automatic,

    /// <summary>In memory: it meets the book at once and expires by block height. A resting order needs a lifetime within the window.</summary>
    ShortTerm,

    /// <summary>In the chain's state: it meets the book after its block, expires by time, and a cancel ends it within a block.</summary>
    LongTerm,
}
