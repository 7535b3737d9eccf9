using TradingConnectors.Backtesting;
using TradingConnectors.Sqlite;

namespace TradingConnectors.Cli;

/// <summary>Writes a journal's report as an HTML file.</summary>
internal static class ReportFile
{
    public static TradingReport Write(JournalContents journal, string journalPath, string path)
    {
        // The file is replaced, so a slip such as swapping the two names must not reach a journal.
        if (Path.GetExtension(path).ToUpperInvariant() is not (".HTML" or ".HTM"))
        {
            throw new CommandException("--report takes the name of the file to write, which must end in .html.");
        }

        if (string.Equals(Path.GetFullPath(path), Path.GetFullPath(journalPath), StringComparison.OrdinalIgnoreCase))
        {
            throw new CommandException("--report names the journal itself.");
        }

        var report = JournalReport.Create($"Journal of {journal.Owner}", journal.Events(), journal.Profit())
            ?? throw new CommandException("The journal has no events, so there is nothing to report.");
        var html = report.ToHtml();
        try
        {
            File.WriteAllText(path, html);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new CommandException($"The report cannot be written: {failure.Message.TrimEnd('.')}.");
        }

        return report;
    }
}
