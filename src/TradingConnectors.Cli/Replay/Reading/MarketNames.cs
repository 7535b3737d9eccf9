using System.Globalization;
using System.Text.Json;
using TradingConnectors.Engine;

namespace TradingConnectors.Cli;

/// <summary>The genesis markets, which the rest of a file names by id or by ticker.</summary>
internal sealed class MarketNames
{
    private readonly HashSet<MarketId> _ids = [];
    private readonly HashSet<string> _sharedTickers = new(StringComparer.OrdinalIgnoreCase);
    private readonly NameTable<MarketId> _tickers = new("ticker");

    public MarketId Declare(InputValue id, InputValue? ticker)
    {
        var market = new MarketId(id.AsInteger<uint>());
        if (!_ids.Add(market))
        {
            throw id.Refuse($"there is already a market {market.Value}");
        }

        if (ticker is not null && !_tickers.TryAdd(ticker.AsString(), market))
        {
            _sharedTickers.Add(ticker.Text);
        }

        return market;
    }

    /// <summary>The market of a message. An id need not exist, since that is for the engine to refuse.</summary>
    public MarketId Read(InputValue value) => value.Kind == JsonValueKind.String ? FindTicker(value.Text, value.Refuse) : new(value.AsInteger<uint>());

    /// <summary>An object with a value for each of some markets, which have to exist.</summary>
    public Dictionary<MarketId, T> ReadMap<T>(InputValue? map, Func<InputValue, T> read)
    {
        var values = new Dictionary<MarketId, T>();
        foreach (var member in map?.AsMap() ?? [])
        {
            var market = ReadKey(member);
            if (!values.TryAdd(market, read(member)))
            {
                throw member.RefuseKey($"market {market.Value} is repeated");
            }
        }

        return values;
    }

    private MarketId ReadKey(InputValue member)
    {
        if (!uint.TryParse(member.Key, NumberStyles.None, CultureInfo.InvariantCulture, out var id))
        {
            return FindTicker(member.Key, member.RefuseKey);
        }

        return _ids.Contains(new(id)) ? new(id) : throw member.RefuseKey($"the genesis has no market {id}");
    }

    private MarketId FindTicker(string ticker, Func<string, CommandException> refuse) => _sharedTickers.Contains(ticker)
        ? throw refuse($"several markets have the ticker {UserText.Quote(ticker)}, so give the id")
        : _tickers.Find(ticker, refuse);
}
