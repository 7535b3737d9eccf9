using System.CommandLine;
using System.CommandLine.Parsing;

namespace TradingConnectors.Cli;

/// <summary>The list of commands, and the one place where a failure becomes a sentence and an exit code.</summary>
internal static class Tool
{
    private const int MaxBorrowedMessage = 200;

    public static async Task<int> RunAsync(string[] arguments, Stream output, TextWriter errors, CheckHost? checkHost = null, RecordHost? recordHost = null)
    {
        var root = new RootCommand("Tools for TradingConnectors.")
        {
            new CheckCommand(output, errors, checkHost ?? new CheckHost()),
            new DataCommand(output, errors),
            new JournalCommand(output),
            new RecordCommand(output, errors, recordHost ?? new RecordHost()),
            new ReplayCommand(output),
            new SandboxCommand(output, errors),
        };
        try
        {
            return await InvokeAsync(Parse(root, arguments), output, errors);
        }
        catch (OutputClosedException)
        {
            return (int)ExitCode.OutputClosed;
        }
        catch (CommandException failure)
        {
            return Report(failure, errors);
        }
        catch (Exception fault)
        {
            return Report(new($"tconn stopped on a fault of its own ({fault.GetType().Name}: {Shorten(fault.Message)})."), errors);
        }
    }

    private static int Report(CommandException failure, TextWriter errors)
    {
        try
        {
            errors.WriteLine(UserText.Escape(failure.Message));
        }
        catch (Exception unwritable) when (unwritable is IOException or UnauthorizedAccessException)
        {
            // The exit code is all that is left to tell it with.
        }

        return (int)failure.ExitCode;
    }

    private static ParseResult Parse(RootCommand root, string[] arguments)
    {
        // Without response files, a file's name may begin with an at sign.
        var parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count == 0)
        {
            return parsed;
        }

        if (parsed.CommandResult.Command is CheckCommand && parsed.UnmatchedTokens.Count > 0 && !IsOptionName(FindUnexpectedWord(parsed)))
        {
            throw new CommandException("One word is not an option of check, and is not repeated here in case it is a key, which belongs in the environment; see --help.");
        }

        var problem = parsed.UnmatchedTokens.Count == 0
            ? Shorten(parsed.Errors[0].Message)
            : $"{UserText.Quote(FindUnexpectedWord(parsed))} is not a command, option or argument here";
        throw new CommandException($"{problem}; see --help.");
    }

    private static bool IsOptionName(string word) => word.StartsWith('-') && word.All(character => character == '-' || char.IsAsciiLetter(character));

    private static string Shorten(string message) => UserText.Cut(message.TrimEnd('.'), MaxBorrowedMessage);

    // A mistyped option is taken for an argument, which leaves the true argument over.
    private static string FindUnexpectedWord(ParseResult parsed) =>
        parsed.Tokens.FirstOrDefault(token => token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal))?.Value
        ?? parsed.UnmatchedTokens[0];

    private static async Task<int> InvokeAsync(ParseResult parsed, Stream output, TextWriter errors)
    {
        await using var text = new StreamWriter(output, leaveOpen: true);

        // A command that runs until it is stopped takes the signals itself.
        return await parsed.InvokeAsync(new InvocationConfiguration { Output = text, Error = errors, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
    }
}
