namespace TradingConnectors.Cli;

/// <summary>What the tool's process ends with when a command does not succeed.</summary>
internal enum ExitCode
{
    Failure = 1,
    ExpectationNotMet = 2,

    /// <summary>What a shell reports for a program that a broken pipe has stopped.</summary>
    OutputClosed = 141,
}
