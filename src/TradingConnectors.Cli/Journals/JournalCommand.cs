using System.CommandLine;
using TradingConnectors.Sqlite;

namespace TradingConnectors.Cli;

/// <summary><c>tconn journal FILE</c>: shows a journal's orders and fills, prints its events, or makes an operator's change.</summary>
internal sealed class JournalCommand : Command
{
    private const int BufferCharacters = 32 << 10;

    public JournalCommand(Stream output)
        : base("journal", "Show the orders and fills in a bot's journal. The bot may be running.")
    {
        var file = new Argument<string>("FILE") { Description = "The journal." };
        var json = new Option<bool>("--json") { Description = "Print each event as a line of JSON instead." };
        var abandon = new Option<string>("--abandon") { HelpName = "ORDER", Description = "Give up on an order that is unconfirmed or lacks its fills. Check the exchange and stop the bot first." };
        var resume = new Option<bool>("--resume") { Description = "Put the journal's kill switch back to active. Stop the bot first." };
        Add(file);
        Add(json);
        Add(abandon);
        Add(resume);
        SetAction((parsed, _) => RunAsync(parsed.GetRequiredValue(file), parsed.GetValue(json), parsed.GetValue(abandon), parsed.GetValue(resume), output));
    }

    private static async Task RunAsync(string path, bool isJson, string? abandoned, bool resumes, Stream output)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new CommandException("The journal's name is blank.");
        }

        var isChange = abandoned is not null || resumes;
        if (isChange && isJson)
        {
            throw new CommandException("--json prints the events, and cannot be combined with --abandon or --resume.");
        }

        using var text = new StreamWriter(output, bufferSize: BufferCharacters, leaveOpen: true) { NewLine = "\n" };
        try
        {
            var journal = new JournalContents(path);
            if (isChange)
            {
                await ChangeAsync(journal, abandoned, resumes, text);
                return;
            }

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

    private static async Task ChangeAsync(JournalContents journal, string? abandoned, bool resumes, TextWriter text)
    {
        if (abandoned is not null)
        {
            await journal.AbandonAsync(IdOf(abandoned));
            await text.WriteLineAsync($"Order {abandoned} will end as abandoned when the bot next starts.");
        }

        if (resumes)
        {
            await journal.ResumeAsync();
            await text.WriteLineAsync("The journal's kill switch is at Active.");
        }
    }

    private static ClientOrderId IdOf(string text)
    {
        try
        {
            return new ClientOrderId(text);
        }
        catch (ArgumentException)
        {
            throw new CommandException("--abandon takes a client order id, as the ORDER column shows it.");
        }
    }
}
