using System.CommandLine;
using TradingConnectors.Sqlite;

namespace TradingConnectors.Cli;

/// <summary><c>tconn journal FILE</c>: shows a journal's orders, fills, profit or events, writes its report, or makes an operator's change.</summary>
internal sealed class JournalCommand : Command
{
    private const int BufferCharacters = 32 << 10;

    private readonly Argument<string> _file = new("FILE") { Description = "The journal." };
    private readonly Option<bool> _json = new("--json") { Description = "Print each event as a line of JSON instead." };
    private readonly Option<bool> _profit = new("--pnl") { Description = "Print each pair's profit, fees, funding and volume instead. With --json, a line of JSON for each." };
    private readonly Option<bool> _csv = new("--csv") { Description = "Print the fills as CSV instead, for a spreadsheet." };
    private readonly Option<string> _report = new("--report") { HelpName = "FILE.html", Description = "Write a report with charts to this file, and print its summary instead. With --json, print the report as JSON." };
    private readonly Option<string> _abandon = new("--abandon") { HelpName = "ORDER", Description = "Give up on an order that is unconfirmed or lacks its fills. Check the exchange and stop the bot first." };
    private readonly Option<bool> _resume = new("--resume") { Description = "Put the journal's kill switch back to active. Stop the bot first." };

    public JournalCommand(Stream output)
        : base("journal", "Show the orders, fills or profit in a bot's journal. The bot may be running.")
    {
        Add(_file);
        Add(_json);
        Add(_profit);
        Add(_csv);
        Add(_report);
        Add(_abandon);
        Add(_resume);
        SetAction((parsed, _) => RunAsync(parsed, output));
    }

    private async Task RunAsync(ParseResult parsed, Stream output)
    {
        var path = parsed.GetRequiredValue(_file);
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new CommandException("The journal's name is blank.");
        }

        var isChange = parsed.GetValue(_abandon) is not null || parsed.GetValue(_resume);
        RefuseConflicts(parsed, isChange);
        using var text = new StreamWriter(output, bufferSize: BufferCharacters, leaveOpen: true) { NewLine = "\n" };
        try
        {
            var journal = new JournalContents(path);
            if (isChange)
            {
                await ChangeAsync(journal, parsed.GetValue(_abandon), parsed.GetValue(_resume), text);
            }
            else if (parsed.GetValue(_report) is { } reportPath)
            {
                var report = ReportFile.Write(journal, path, reportPath);
                await text.WriteLineAsync(parsed.GetValue(_json) ? report.ToJson() : report.ToString());
            }
            else
            {
                Print(journal, parsed, text);
            }
        }
        catch (JournalException refusal)
        {
            throw new CommandException(refusal.Message);
        }
    }

    private void RefuseConflicts(ParseResult parsed, bool isChange)
    {
        var views = Array.FindAll([_csv, _profit, _json], parsed.GetValue);
        if (parsed.GetValue(_report) is not null && (isChange || parsed.GetValue(_csv) || parsed.GetValue(_profit)))
        {
            throw new CommandException("--report can be combined only with --json.");
        }

        if (isChange && views is [var view, ..])
        {
            throw new CommandException($"{view.Name} only reads the journal, and cannot be combined with --abandon or --resume.");
        }

        if (parsed.GetValue(_csv) && views is [_, var other, ..])
        {
            throw new CommandException($"--csv prints the fills as CSV, and cannot be combined with {other.Name}.");
        }
    }

    private void Print(JournalContents journal, ParseResult parsed, TextWriter text)
    {
        if (parsed.GetValue(_csv))
        {
            FillsCsv.Write(journal.Events(), text);
            return;
        }

        var lines = (parsed.GetValue(_profit), parsed.GetValue(_json)) switch
        {
            (true, true) => ProfitLines.Json(journal),
            (true, false) => ProfitLines.Table(journal),
            (false, true) => journal.Events().Select(next => next.ToJson()),
            (false, false) => JournalTables.Lines(journal),
        };
        foreach (var line in lines)
        {
            text.WriteLine(line);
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
