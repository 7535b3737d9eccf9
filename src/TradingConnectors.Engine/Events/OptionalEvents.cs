namespace TradingConnectors.Engine;

/// <summary>The events that cost time on every order or fill, and so are raised only on request.</summary>
[Flags]
internal enum OptionalEvents
{
    None = 0,

    /// <summary><see cref="BookLevelChanged"/>.</summary>
    BookLevels = 1,

    /// <summary><see cref="SubaccountChanged"/>.</summary>
    Subaccounts = 2,

    All = BookLevels | Subaccounts,
}
