using System.CommandLine;
using TradingConnectors.Sqlite;

namespace TradingConnectors.Cli;

/// <summary><c>tconn journal FILE</c>: shows a journal's orders and fills, or prints its events.</summary>
internal sealed class JournalCommand : Command
{
    private const int BufferCharacters = 32 << 10;

    public JournalCommand(Stream output)
        : base("journal", "Show the orders and fills in a bot's journal. The bot may be running.")
    {
        var file = new Argument<string>("FILE") { Description = "The journal." };
        var json = new Option<bool>("--json") { Description = "Print each event as a line of JSON instead." };
        Add(file);
        Add(json);
        SetAction(parsed => Run(parsed.GetRequiredValue(file), parsed.GetValue(json), output));
    }

    private static void Run(string path, bool isJson, Stream output)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new CommandException("The journal's name is blank.");
        }

        using var text = new StreamWriter(output, bufferSize: BufferCharacters, leaveOpen: true) { NewLine = "\n" };
        try
        {
            var journal = new JournalContents(path);
            foreach (var line in isJson ? journal.Events().Select(next => next.ToJson()) : JournalTables.Lines(journal))
            {
                text.WriteLine(line);
            }
        }
        catch (JournalException refusal)
        {
            throw new CommandException(refusal.Message);
        }
    }
}
