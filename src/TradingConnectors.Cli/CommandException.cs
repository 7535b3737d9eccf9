namespace TradingConnectors.Cli;

/// <summary>Ends a command with one sentence on standard error. The sentence is escaped when it is printed.</summary>
internal sealed class CommandException(string sentence) : Exception(sentence)
{
    public ExitCode ExitCode { get; init; } = ExitCode.Failure;

    public static void Require(bool holds, string sentence)
    {
        if (!holds)
        {
            throw new CommandException(sentence);
        }
    }
}
