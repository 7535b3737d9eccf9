using TradingConnectors;

namespace ExampleHost;

/// <summary>The trading of an example that drives its connector itself, without the strategy loop.</summary>
/// <param name="connector">A started connector.</param>
/// <param name="pair">The market, in the venue's spelling.</param>
/// <param name="say">Tells the user, in one line, where things stand.</param>
/// <param name="stop">Fires when the time is up, or on Ctrl+C.</param>
public delegate Task Routine(Connector connector, string pair, Action<string> say, CancellationToken stop);
