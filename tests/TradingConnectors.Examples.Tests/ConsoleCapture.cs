namespace TradingConnectors.Examples.Tests;

/// <summary>The console is shared by the whole process, so tests that capture it run while no other test can print.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class ConsoleCapture;
