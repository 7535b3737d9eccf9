namespace TradingConnectors.Local;

/// <summary>A rate for every <see cref="Fault"/>.</summary>
public enum FaultProfile
{
    /// <summary>Nothing goes wrong.</summary>
    None,

    /// <summary>Every fault, at a tenth of its harsh rate.</summary>
    Mild,

    /// <summary>Every fault, often: about one request in eight gets no usable answer.</summary>
    Harsh,
}
