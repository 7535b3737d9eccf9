using System.CommandLine;
using System.Text.Json.Nodes;
using TradingConnectors.Backtesting;

namespace TradingConnectors.Cli;

/// <summary><c>tconn data PATH...</c>: reads market data files to their ends, and says what each holds.</summary>
internal sealed class DataCommand : Command
{
    private const int MaxListedPairs = 3;

    private readonly Argument<string[]> _paths = new("PATH") { Arity = ArgumentArity.OneOrMore, Description = "Files, or folders to search." };
    private readonly Option<bool> _json = new("--json") { Description = "Print a line of JSON for each file." };
    private readonly Option<string> _dateFormat = new("--date-format") { HelpName = "FORMAT", Description = "How the dates are written, such as dd/MM/yyyy, if they are ambiguous." };
    private readonly Option<string> _decimalSeparator = new("--decimal-separator") { Description = "A point or a comma, if the numbers are ambiguous." };
    private readonly Option<CandleStamp?> _candleStamp = new("--candle-stamp") { HelpName = "open|close", Description = "Which end of a candle its time stands for." };
    private readonly Option<int?> _candleSeconds = new("--candle-seconds") { HelpName = "N", Description = "The candle interval, if the first candles do not show it." };

    public DataCommand(Stream output, TextWriter errors)
        : base("data", "Check market data files, and show what each holds.")
    {
        _decimalSeparator.AcceptOnlyFromAmong(".", ",");
        Add(_paths);
        Add(_json);
        Add(_dateFormat);
        Add(_decimalSeparator);
        Add(_candleStamp);
        Add(_candleSeconds);
        SetAction(parsed => Run(parsed, output, errors));
    }

    private static List<string> Find(FileFinder finder, string[] paths)
    {
        // A mistyped option is taken for a path.
        if (Array.Find(paths, path => path.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(path)) is { } option)
        {
            throw new CommandException($"{UserText.Quote(option)} is not an option of data; see --help.");
        }

        try
        {
            return finder.Find(paths);
        }
        catch (MarketDataException refusal)
        {
            throw new CommandException(refusal.Message);
        }
    }

    private static string Json(MarketFile file, FileSummary summary) => new JsonObject
    {
        ["path"] = file.Path,
        ["format"] = file.Format.Name,
        ["trading_pairs"] = new JsonArray([.. summary.TradingPairs.Select(pair => JsonValue.Create(pair))]),
        ["events"] = summary.Events,
        ["first"] = summary.First is { } first ? MessageText.Time(first) : null,
        ["last"] = summary.Last is { } last ? MessageText.Time(last) : null,
        ["gaps"] = summary.Gaps,
    }.ToJsonString();

    private static string Sentence(MarketFile file, FileSummary summary)
    {
        if (summary is not { First: { } first, Last: { } last })
        {
            return UserText.Escape($"{file.Path}: {file.Format.Name}, no events");
        }

        var pairs = summary.TradingPairs.ToList();
        var markets = pairs.Count <= MaxListedPairs ? string.Join(" ", pairs) : Count(pairs.Count, "market");
        return UserText.Escape($"{file.Path}: {file.Format.Name}, {markets}, {Count(summary.Events, "event")} from {MessageText.Time(first)} to {MessageText.Time(last)}, {Count(summary.Gaps, "gap")}");
    }

    private static string Count(long count, string noun) => FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    private int Run(ParseResult parsed, Stream output, TextWriter errors)
    {
        var options = ReadOptions(parsed);
        var finder = new FileFinder(options);
        using var text = new StreamWriter(output, leaveOpen: true) { NewLine = "\n", AutoFlush = true };
        var (read, refused) = (0, 0);
        foreach (var path in Find(finder, parsed.GetRequiredValue(_paths)))
        {
            try
            {
                if (finder.Open(path) is { } file)
                {
                    var summary = FileSummary.Of(file, options);
                    text.WriteLine(parsed.GetValue(_json) ? Json(file, summary) : Sentence(file, summary));
                    read++;
                }
            }
            catch (MarketDataException refusal)
            {
                // One bad file must not hide what the others hold.
                errors.WriteLine(UserText.Escape(refusal.Message));
                refused++;
            }
        }

        if (read + refused == 0)
        {
            throw new CommandException("No market data file was found there.");
        }

        foreach (var note in parsed.GetValue(_json) ? [] : finder.Notes)
        {
            text.WriteLine(UserText.Escape(note));
        }

        return refused == 0 ? 0 : (int)ExitCode.Failure;
    }

    private MarketFileOptions ReadOptions(ParseResult parsed)
    {
        var options = new MarketFileOptions
        {
            DateFormat = parsed.GetValue(_dateFormat),
            DecimalSeparator = parsed.GetValue(_decimalSeparator)?[0],
            CandleStamp = parsed.GetValue(_candleStamp),
            CandleInterval = parsed.GetValue(_candleSeconds) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
        };
        try
        {
            options.Validate();
            return options;
        }
        catch (ArgumentException refusal)
        {
            throw new CommandException(refusal.Message
                .Replace(nameof(options.DateFormat), _dateFormat.Name, StringComparison.Ordinal)
                .Replace(nameof(options.CandleStamp), _candleStamp.Name, StringComparison.Ordinal)
                .Replace(nameof(options.CandleInterval), _candleSeconds.Name, StringComparison.Ordinal));
        }
    }
}
