using System.CommandLine;
using System.Globalization;
using TradingConnectors.Backtesting;
using TradingConnectors.Venues;
using static TradingConnectors.Cli.CommandException;

namespace TradingConnectors.Cli;

/// <summary><c>tconn record</c>: writes an exchange's live market data, or its history, into files that a backtest reads.</summary>
internal sealed class RecordCommand : Command
{
    // dYdX's indexer serves no more books on one connection.
    private const int MaxPairs = 32;
    private const int MaxPairLength = 64;

    // A timer waits at most 49 days.
    private const int MaxSeconds = 4_000_000;

    // No exchange is older, and the readers take earlier years for mistakes.
    private static readonly DateOnly FirstDay = new(2009, 1, 1);

    private readonly Option<string> _venue = new("--venue") { HelpName = "hyperliquid|dydx|local", Description = "The exchange to record." };
    private readonly Option<string> _sandbox = new("--sandbox") { HelpName = "URL", Description = "Record the sandbox at this address." };
    private readonly Option<bool> _testnet = new("--testnet") { Description = "Record the testnet." };
    private readonly Option<bool> _mainnet = new("--mainnet") { Description = "Record the mainnet." };
    private readonly Option<string[]> _pairs = new("--pair") { HelpName = "PAIR", Description = "The market; BTC-USD by default. For several, repeat it or use commas." };
    private readonly Option<string> _folder = new("--out") { HelpName = "DIR", Description = "The folder to write into. A later run continues its files." };
    private readonly Option<double?> _seconds = new("--seconds") { HelpName = "N", Description = "Stop after this long. Without it, record until Ctrl+C." };
    private readonly Option<string> _candles = new("--candles") { HelpName = "INTERVAL", Description = "Download past candles instead, such as 1m, 4h or 1d." };
    private readonly Option<bool> _funding = new("--funding") { Description = "Download past funding rates instead, or with the candles." };
    private readonly Option<string> _since = new("--since") { HelpName = "yyyy-MM-dd", Description = "The first day to download, in UTC." };
    private readonly Option<string> _until = new("--until") { HelpName = "yyyy-MM-dd", Description = "Download up to the start of this day; up to the present by default." };
    private readonly Option<bool> _json = new("--json") { Description = "Print each result as a line of JSON." };

    public RecordCommand(Stream output, TextWriter errors, RecordHost host)
        : base("record", "Record books, quotes, trades and funding, or download candles and funding history. It needs no key.")
    {
        Array.ForEach<Option>([_venue, _sandbox, _testnet, _mainnet, _pairs, _folder, _seconds, _candles, _funding, _since, _until, _json], Add);
        SetAction((parsed, _) => RunAsync(ReadSettings(parsed), output, errors, host));
    }

    private static async Task RunAsync(RecordSettings settings, Stream output, TextWriter errors, RecordHost host)
    {
        using var signal = new StopSignal();
        using var stopping = new CancellationTokenSource();
        var work = WorkAsync(settings, new RecordOutput(output, errors, settings.IsJson), host, stopping.Token);
        if (await Task.WhenAny(work, signal.Received, host.Interrupted) != work)
        {
            await stopping.CancelAsync();
        }

        try
        {
            await work;
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            throw new CommandException(settings.Since is null ? "It was stopped before anything was recorded." : "The download was stopped; the same command resumes it.");
        }
        catch (Exception failure) when (failure is RecordingException or ConnectorException)
        {
            throw new CommandException(failure.Message);
        }
    }

    private static async Task WorkAsync(RecordSettings settings, RecordOutput output, RecordHost host, CancellationToken stopping)
    {
        await using var exchange = await RecordedExchange.OpenAsync(settings, host, stopping);
        using var folder = new RecordingFolder(settings.Folder, exchange.Venue.Name);
        if (settings.Since is { } since)
        {
            await new DownloadRun(settings, folder, output, host.HasTerminal).RunAsync(exchange.Venue, since, stopping);
        }
        else
        {
            await RecordAsync(exchange.Venue, settings, folder, output, stopping);
        }
    }

    private static async Task RecordAsync(Venue venue, RecordSettings settings, RecordingFolder folder, RecordOutput output, CancellationToken stopping)
    {
        using var recorder = new MarketRecorder(venue, folder, output.Tell);
        await recorder.RunAsync(settings.Pairs, settings.Duration, stopping);
        foreach (var market in recorder.Markets)
        {
            output.Print(market);
        }
    }

    private static TimeSpan? ReadInterval(string? text)
    {
        if (text is null)
        {
            return null;
        }

        // A capital M is a month on the exchanges, so it must not pass for a minute.
        var minutes = text.LastOrDefault() switch { 'm' => 1, 'h' or 'H' => 60, 'd' or 'D' => 1_440, 'w' or 'W' => 10_080, _ => 0 };
        var count = minutes > 0 && ushort.TryParse(text[..^1], NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : 0;
        var interval = TimeSpan.FromMinutes((long)count * minutes);
        Require(interval > TimeSpan.Zero && interval <= TimeSpan.FromDays(30), "--candles takes an interval of up to 30 days, such as 1m, 4h, 1d or 1w.");
        return interval;
    }

    private static DateOnly? ReadDay(ParseResult parsed, Option<string> option)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        var isDay = DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day);
        Require(isDay && day >= FirstDay, $"{option.Name} takes a day from 2009 on, written like 2025-01-31.");
        return day;
    }

    private RecordSettings ReadSettings(ParseResult parsed)
    {
        var source = VenueChoice.Of(parsed.GetValue(_venue), parsed.GetValue(_sandbox), parsed.GetValue(_testnet), parsed.GetValue(_mainnet));
        var seconds = parsed.GetValue(_seconds);
        Require(seconds is null or (> 0 and <= MaxSeconds), "--seconds takes a number above 0 and up to 4,000,000.");
        var settings = new RecordSettings
        {
            Source = source,
            Pairs = parsed.GetValue(_pairs) is [_, ..] given ? [.. given.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))] : ["BTC-USD"],
            Folder = parsed.GetValue(_folder) ?? "",
            Duration = seconds is null ? Timeout.InfiniteTimeSpan : TimeSpan.FromSeconds(seconds.Value),
            CandleInterval = ReadInterval(parsed.GetValue(_candles)),
            WantsFunding = parsed.GetValue(_funding),
            Since = ReadDay(parsed, _since),
            Until = ReadDay(parsed, _until),
            IsJson = parsed.GetValue(_json),
        };
        Require(!string.IsNullOrWhiteSpace(settings.Folder), "Give --out with the folder to write into.");
        Require(settings.Pairs.All(pair => pair.Length is > 0 and <= MaxPairLength), "--pair takes a market, such as BTC-USD.");
        Require(settings.Pairs.Count <= MaxPairs, "One run takes at most 32 pairs.");

        var downloads = settings.CandleInterval is not null || settings.WantsFunding;
        Require(downloads || settings is { Since: null, Until: null }, "--since and --until need --candles or --funding, since past books and trades cannot be downloaded.");
        Require(!downloads || settings.Since is not null, "--candles and --funding need --since with the first day to download.");
        Require(!downloads || seconds is null, "--seconds is for recording the live market, and does not go with --candles or --funding.");
        Require(!(settings.Since > DateOnly.FromDateTime(DateTime.UtcNow)), "--since is in the future.");
        Require(!(settings.Until <= settings.Since), "--until must be later than --since.");
        return settings;
    }
}
