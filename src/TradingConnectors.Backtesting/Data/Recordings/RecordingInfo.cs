using System.Text.Json;

namespace TradingConnectors.Backtesting;

/// <summary>The side file of one market's recording: what Tardis's layout has no place for.</summary>
internal sealed record RecordingInfo
{
    public const string Ending = ".recording.json";
    public const string TemporaryEnding = Ending + ".tmp";

    private const int Version = 1;
    private const int MaxBytes = 16_000_000;

    /// <summary>Tardis's name for the exchange, as in the data files.</summary>
    public required string Exchange { get; init; }

    public required TradingRule Rule { get; init; }

    public IReadOnlyList<RecordedGap> Gaps { get; init; } = [];

    /// <summary>The names of the files in the folder that are being written, or were when a recorder was killed.</summary>
    public IReadOnlyList<string> Unfinished { get; init; } = [];

    public static string PathIn(string folder, string exchange, string tradingPair)
    {
        var symbol = Symbols.FromPair(exchange, tradingPair).Select(letter => char.IsLetterOrDigit(letter) ? letter : '-');
        return Path.Combine(folder, $"{exchange}_{string.Concat(symbol)}{Ending}");
    }

    public static RecordingInfo Load(string path)
    {
        try
        {
            var text = new FileInfo(path).Length <= MaxBytes ? File.ReadAllText(path) : throw new MarketDataException(path, "the side file is larger than 16 MB, which is the limit");
            var version = JsonSerializer.Deserialize(text, RecordingJson.Default.StoredVersion)?.Version;
            return version == Version
                ? FromStored(path, JsonSerializer.Deserialize(text, RecordingJson.Default.StoredRecording)!)
                : throw new MarketDataException(path, FormattableString.Invariant($"the side file has version {version}, and only version {Version} is read; update TradingConnectors"));
        }
        catch (JsonException fault)
        {
            throw new MarketDataException(path, $"the side file is damaged: a value at {MessageText.Quote(fault.Path)} is missing or wrong", fault.LineNumber + 1, fault);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new MarketDataException(path, $"the file cannot be read ({fault.Message.TrimEnd('.')})", innerException: fault);
        }
    }

    /// <summary>Replaces the side file in one step, so that a kill leaves the old one or the new.</summary>
    public void Save(string folder)
    {
        var path = PathIn(folder, Exchange, Rule.TradingPair);
        var temporary = path[..^Ending.Length] + TemporaryEnding;
        var rule = new StoredRule(Rule.PriceTick, Rule.AmountStep, Rule.MinNotional, Rule.MaxPriceDigits, Rule.IsIsolatedOnly);
        using (var file = File.Create(temporary))
        {
            JsonSerializer.Serialize(file, new StoredRecording(Version, Exchange, Rule.TradingPair, rule, Gaps, Unfinished), RecordingJson.Default.StoredRecording);
            file.Write("\n"u8);
            file.Flush(flushToDisk: true);
        }

        File.Move(temporary, path, overwrite: true);
    }

    private static RecordingInfo FromStored(string path, StoredRecording stored)
    {
        if (stored.Rule is not { PriceTick: > 0, AmountStep: > 0, MinNotional: >= 0, MaxPriceDigits: null or (> 0 and <= 20) } rule || stored.Gaps.Any(gap => gap is null))
        {
            throw new MarketDataException(path, "the side file is damaged: its rule or one of its gaps is not valid");
        }

        return new RecordingInfo
        {
            Exchange = stored.Exchange,
            Rule = new TradingRule
            {
                TradingPair = stored.TradingPair,
                PriceTick = rule.PriceTick,
                AmountStep = rule.AmountStep,
                MinNotional = rule.MinNotional,
                MaxPriceDigits = rule.MaxPriceDigits,
                IsIsolatedOnly = rule.IsIsolatedOnly,
            },
            Gaps = stored.Gaps,
            Unfinished = stored.Unfinished,
        };
    }
}
