using System.Text.Json;

namespace TradingConnectors.Backtesting;

/// <summary>The files in Hyperliquid's S3 buckets.</summary>
internal static class HyperliquidFiles
{
    private delegate void ValueReader(FileReading reading, HyperliquidFrames frames, JsonElement line, List<MarketEvent> events);

    public static FileFormat Archive { get; } = Lines("hyperliquid-l2book", (reading, frames, line, events) => frames.ReadFrame(line.Get("raw"), reading.InOrder(line.Time("time")), events));

    public static FileFormat FillsByBlock { get; } = Lines("hyperliquid-node-fills-by-block", ReadBlock) with { HoldsWholeExchange = true };

    public static FileFormat Fills { get; } = Lines("hyperliquid-node-fills", (_, frames, line, events) => ReadFill(frames, line, null, events)) with { HoldsWholeExchange = true };

    public static FileFormat Trades { get; } = Lines("hyperliquid-node-trades", (_, frames, line, events) => frames.ReadTrade(line, null, events)) with { HoldsWholeExchange = true };

    public static FileFormat AssetContexts(TableLayout header) => new("hyperliquid-asset-contexts", reading => ReadAssetContexts(reading, header)) { HoldsWholeExchange = true };

    private static FileFormat Lines(string name, ValueReader read) => new(name, reading =>
    {
        var frames = new HyperliquidFrames(reading);
        return JsonLines.Read(reading, (line, events) =>
        {
            using var json = JsonLines.Parse(line);
            read(reading, frames, json.RootElement, events);
        });
    });

    private static void ReadBlock(FileReading reading, HyperliquidFrames frames, JsonElement block, List<MarketEvent> events)
    {
        var receiveTime = reading.InOrder(block.Time("local_time"));
        foreach (var entry in block.Get("events").Items("events"))
        {
            ReadFill(frames, entry, receiveTime, events);
        }
    }

    // A trade comes once for each of its two accounts, and the taker's fill is the one that crossed the book.
    private static void ReadFill(HyperliquidFrames frames, JsonElement entry, DateTimeOffset? receiveTime, List<MarketEvent> events)
    {
        var fill = entry.ValueKind == JsonValueKind.Object ? entry : entry.Tuple("an address with its fill", 2)[1];
        if (fill.Boolean("crossed"))
        {
            frames.ReadTrade(fill, receiveTime, events);
        }
    }

    private static IEnumerable<MarketEvent> ReadAssetContexts(FileReading reading, TableLayout header)
    {
        reading.Exchange = Symbols.Hyperliquid;
        using var table = new Table(reading, header);
        var (time, coin, funding) = (table.Column("time"), table.Column("coin"), table.Column("funding"));
        var (oracle, mark) = (table.Column("oracle_px"), table.Column("mark_px"));
        while (table.MoveNext())
        {
            // A coin that is not yet or no longer listed has no price.
            if (reading.PairOf(table[coin]) is not { } pair || table.Amount(mark) == 0)
            {
                continue;
            }

            var exchangeTime = reading.InOrder(table.Time(time));
            yield return new MarkEvent
            {
                TradingPair = pair,
                ExchangeTime = exchangeTime,
                MarkPrice = table.Price(mark),
                OraclePrice = table.Amount(oracle) is > 0 and var price ? price : null,
                FundingRate = table.Rate(funding),
                NextFundingTime = TardisFiles.NextHour(exchangeTime),
            };
        }
    }
}
