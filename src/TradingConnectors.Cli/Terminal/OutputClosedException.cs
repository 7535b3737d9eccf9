namespace TradingConnectors.Cli;

/// <summary>The program that read our output has gone, as <c>head</c> does. That ends a command without a message.</summary>
internal sealed class OutputClosedException : Exception;
