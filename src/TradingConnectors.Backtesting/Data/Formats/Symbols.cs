using System.Text.RegularExpressions;

namespace TradingConnectors.Backtesting;

/// <summary>Turns exchanges' symbols into pairs, and back.</summary>
internal static partial class Symbols
{
    public const string Unnamed = "UNNAMED-USD";
    public const string Hyperliquid = "hyperliquid";
    public const string BinanceSpot = "binance";
    public const string BinanceFutures = "binance-futures";
    public const string BinanceCoinMargined = "binance-delivery";

    private static readonly string[] SpotExchanges =
        [BinanceSpot, "binance-us", "bitfinex", "bitget", "bitstamp", "bybit-spot", "coinbase", "gate-io", "gemini", "huobi", "kraken", "kucoin", "okex"];

    // TUSD is absent, since it would cut DOTUSD in the wrong place, and so is BUSD for BNBUSD.
    private static readonly string[] Quotes = ["FDUSD", "USDT", "USDC", "USD", "EUR", "GBP", "JPY", "TRY", "BRL", "BTC", "ETH", "BNB"];
    private static readonly string[] SpotOnlyQuotes = ["BUSD", "TUSD"];
    private static readonly string[] PerpetualWords = ["PERP", "PERPETUAL", "SWAP"];
    private static readonly string[] WellKnownCoins = ["BTC", "ETH", "SOL", "XRP", "BNB", "DOGE", "ADA", "HYPE"];
    private static readonly string[] ThousandCoins = ["kBONK", "kDOGS", "kFLOKI", "kLUNC", "kNEIRO", "kPEPE", "kSHIB"];

    [GeneratedRegex("[^A-Za-z0-9]+")]
    private static partial Regex Punctuation { get; }

    // Some of Binance's symbols are Chinese. Accents and other widths would make two markets of what looks like one.
    [GeneratedRegex(@"^[A-Za-z0-9\p{Lo} _/:@#.^=$+!-]+(?<![.])\z")]
    private static partial Regex Name { get; }

    /// <summary>Returns a name from a file if it is fit to appear in events and messages.</summary>
    public static string Check(string name, string what) =>
        name.Length <= DataLimits.SymbolLength && Name.IsMatch(name)
            ? name
            : throw new FormatException(FormattableString.Invariant($"the {what} {MessageText.Quote(name)} is not a name of up to {DataLimits.SymbolLength} letters and digits; correct it, or save the file as UTF-8"));

    public static string ToPair(string? exchange, string symbol)
    {
        if (exchange == Hyperliquid)
        {
            return FromCoin(symbol);
        }

        // ccxt writes a perpetual as BTC/USDT:USDT.
        var upper = symbol.ToUpperInvariant();
        if (upper.Contains('/', StringComparison.Ordinal))
        {
            return upper.Split(':') is [var market, _] ? market.Replace('/', '-') : upper;
        }

        var words = upper.Split('-', '_').Where(word => !PerpetualWords.Contains(word)).ToArray();
        var (asset, quote) = words switch
        {
            [var word] => Split(word, exchange) ?? (word, "USD"),
            [var first, var second] when !second.Any(char.IsAsciiDigit) => (first, second),
            _ => (upper, null),
        };
        return quote is null ? upper : $"{(asset == "XBT" ? "BTC" : asset)}{(SpotExchanges.Contains(exchange) ? '/' : '-')}{quote}";
    }

    /// <summary>The symbol that a recording writes for a pair. <see cref="ToPair"/> gives the pair back.</summary>
    public static string FromPair(string exchange, string pair) => exchange switch
    {
        Hyperliquid when pair.EndsWith("-USD", StringComparison.Ordinal) => pair[..^"-USD".Length],
        BinanceFutures or BinanceSpot => string.Concat(pair.Split('-', '/')),
        _ => pair,
    };

    /// <summary>Finds a pair in a name such as <c>BTCUSDT-1m-2024-01.zip</c>, <c>ETH_BTC-5m.json</c> or <c>btc-perp.csv</c>.</summary>
    public static string FromFileName(string name, string? exchange)
    {
        var words = Punctuation.Split(name);
        foreach (var (index, written) in words.Index())
        {
            var word = written.ToUpperInvariant();
            var next = words.ElementAtOrDefault(index + 1)?.ToUpperInvariant();

            // In hyperliquid-btc or candles_BTC, the first word is no asset.
            var isAsset = word.Any(char.IsAsciiLetter) && (written == word || WellKnownCoins.Contains(word) || next?.StartsWith("USD", StringComparison.Ordinal) == true);
            if (Split(word, exchange) is var (asset, quote) && (written == word || quote.StartsWith("USD", StringComparison.Ordinal) || WellKnownCoins.Contains(asset)))
            {
                return ToPair(exchange, word);
            }

            if (isAsset && (Quotes.Contains(next) || PerpetualWords.Contains(next)))
            {
                return ToPair(exchange, $"{word}-{next}");
            }

            if (WellKnownCoins.Contains(word))
            {
                return ToPair(exchange, word);
            }
        }

        return Unnamed;
    }

    private static string FromCoin(string coin)
    {
        // A builder's market is written like xyz:TSLA, and Tardis writes every coin in capitals.
        var colon = coin.IndexOf(':', StringComparison.Ordinal) + 1;
        var name = coin[colon..] is ['k', >= 'A' and <= 'Z', ..] ? coin[colon..] : coin[colon..].ToUpperInvariant();
        name = coin[..colon].ToLowerInvariant() + (Array.Find(ThousandCoins, known => known.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? name);
        if (name.Contains('/', StringComparison.Ordinal) || name.EndsWith("-USD", StringComparison.Ordinal))
        {
            return name;
        }

        return name.StartsWith('@') ? $"{name}/USDC" : $"{name}-USD";
    }

    private static (string Asset, string Quote)? Split(string word, string? exchange)
    {
        var quotes = exchange is BinanceSpot or BinanceFutures ? SpotOnlyQuotes.Concat(Quotes) : Quotes;
        var quote = quotes.FirstOrDefault(known => word.Length >= known.Length + 2 && word.EndsWith(known, StringComparison.Ordinal));
        quote ??= word is [_, 'U', 'S', 'D', 'T' or 'C'] ? word[1..] : null;
        return quote is null ? null : (word[..^quote.Length], quote);
    }
}
