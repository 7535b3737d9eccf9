using TradingConnectors.Soak.Bots;

namespace TradingConnectors.Soak.Exchanges;

/// <summary>When the exchange last had each top of the watched book, each mark and each balance. It is used under the exchange's lock.</summary>
internal sealed class TrueFigures(SoakMarket market)
{
    // Hyperliquid is looked at when something happens, so a block without a trade goes unseen. It moves the mark by less than this.
    private const int MarkTolerance = 2;

    private readonly History<BookTop> _tops = new();
    private readonly History<int> _marks = new();
    private readonly Dictionary<int, History<decimal>> _balances = [];

    public void NoteMarket(DateTimeOffset now, BookTop top, decimal mark)
    {
        _tops.Note(now, top);
        _marks.Note(now, BasisPoints(mark));
    }

    public void NoteBalance(DateTimeOffset now, int account, decimal balance)
    {
        _balances.TryAdd(account, new());
        _balances[account].Note(now, balance);
    }

    /// <summary>The last time at which a figure was true; null if the exchange was never seen to have it.</summary>
    public DateTimeOffset? LastTrueAt(int account, Served served) => served.Kind switch
    {
        ServedKind.Book => _tops.LastTrueAt(served.Top!),
        ServedKind.Mark => Enumerable.Range(BasisPoints(served.Value) - MarkTolerance, (2 * MarkTolerance) + 1).Max(_marks.LastTrueAt),
        _ => _balances.GetValueOrDefault(account)?.LastTrueAt(served.Value),
    };

    private int BasisPoints(decimal mark) => (int)(mark / market.Price * 10_000);

    private sealed class History<T>
        where T : notnull
    {
        private readonly Dictionary<T, DateTimeOffset> _trueUntil = [];
        private T? _latest;

        public void Note(DateTimeOffset now, T value)
        {
            if (_trueUntil.Count > 0)
            {
                _trueUntil[_latest!] = now;
            }

            _trueUntil[_latest = value] = DateTimeOffset.MaxValue;
        }

        public DateTimeOffset? LastTrueAt(T value) => _trueUntil.TryGetValue(value, out var until) ? until : null;
    }
}
