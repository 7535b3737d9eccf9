namespace TradingConnectors.State;

/// <summary>
/// Adds up the fills and funding payments in the order of their events: once in a book for the market, and once in a book for the
/// tag in that market. Whatever has no tag goes to the market's untagged book, so the tags always add up to the market.
/// </summary>
internal sealed class ProfitLedger(Action<ProfitLedger.Entry> changed)
{
    private const int MaxTaggedBooks = 1000;
    private const int FundingDecimals = 8;

    private readonly Dictionary<string, Entry> _pairs = [];
    private readonly Dictionary<(string Pair, string? Tag), Entry> _tags = [];
    private long _lastNumber;

    /// <summary>A market's position is about to change, at this price.</summary>
    public event Action<ProfitBook, decimal>? Trading;

    public DateTimeOffset? Since { get; private set; }

    public IEnumerable<ProfitBook> Pairs => _pairs.Values.Select(entry => entry.Book);

    /// <summary>The open perpetual positions, without the fills whose events are held back.</summary>
    public IReadOnlyList<Position> Positions => [.. Pairs.Where(book => book.Amount != 0 && !SpotPairs.IsSpot(book.TradingPair)).Select(book => book.Position)];

    /// <summary>The markets in which the account, or a tag, has a position.</summary>
    public List<string> OpenPairs => [.. _tags.Values.Where(entry => entry.Book.Amount != 0).Select(entry => entry.Book.TradingPair).Distinct()];

    public decimal AmountOf(string pair) => _pairs.GetValueOrDefault(pair)?.Book.Amount ?? 0;

    public void Restore(DateTimeOffset since, IEnumerable<Entry> entries)
    {
        Since = since;
        foreach (var entry in entries)
        {
            _lastNumber = Math.Max(_lastNumber, entry.UsedAs);
            if (!entry.IsOfTag)
            {
                _pairs.Add(entry.Book.TradingPair, entry);
            }
            else if (!_tags.TryAdd((entry.Book.TradingPair, entry.Tag), entry))
            {
                // Two tags that are not valid Unicode can come back from the journal as the same text.
                Merge(entry, into: _tags[(entry.Book.TradingPair, entry.Tag)]);
            }
        }
    }

    /// <summary>Starts from the positions as they were found. Those on an exchange that is gone are dropped at their cost.</summary>
    public void Begin(DateTimeOffset time, IEnumerable<Position> positions)
    {
        Since ??= time;
        foreach (var entry in _pairs.Values.Concat(_tags.Values))
        {
            Set(entry, entry.Book with { Amount = 0, Cost = 0, EstimatedAmount = 0, Hours = [] });
        }

        foreach (var position in positions.Where(position => position.Amount != 0))
        {
            SetUntagged(position.TradingPair, book => book with { Amount = position.Amount, Cost = ProfitBook.Value(position.Amount, position.EntryPrice) });
        }
    }

    /// <summary>Returns the position with this fill; null on spot.</summary>
    public Position? Apply(FillReport fill, string? tag)
    {
        var (pair, tagged) = (PairEntry(fill.TradingPair), TagEntry(fill.TradingPair, tag));
        Trading?.Invoke(pair.Book, fill.Price);
        Set(pair, pair.Book.After(fill));
        if (SpotPairs.IsSpot(fill.TradingPair))
        {
            Set(tagged, tagged.Book.After(fill));
            return null;
        }

        Set(tagged, tagged.Book.After(fill).Dated(fill.Timestamp, fill.Side == Side.Buy ? fill.Amount : -fill.Amount));
        return pair.Book.Position;
    }

    /// <summary>Shares a payment among the tags by the positions that they had at its time.</summary>
    public void Apply(FundingReport payment)
    {
        var left = ProfitBook.Value(payment.Amount, 1);
        var pair = PairEntry(payment.TradingPair);
        Set(pair, pair.Book.AfterFunding(left, payment.Timestamp));
        var untagged = TagEntry(payment.TradingPair, null);

        // A chain may charge funding after the first fills of the hour. The untagged book then takes the part for those.
        var (paid, held) = (left, Math.Round(payment.PositionAmount, ProfitBook.CostDecimals));
        var holders = _tags.Values.Where(entry => entry.Book.TradingPair == payment.TradingPair && entry != untagged && held != 0);
        foreach (var entry in holders.Where(entry => entry.Book.AmountAt(payment.Timestamp) != 0))
        {
            var share = Math.Round(ProfitBook.Value(paid, entry.Book.AmountAt(payment.Timestamp) / held), FundingDecimals);
            Set(entry, entry.Book.AfterFunding(share, payment.Timestamp));
            left -= share;
        }

        Set(untagged, untagged.Book.AfterFunding(left, payment.Timestamp));
    }

    /// <summary>The position has been corrected by this much without a fill. A price that is in use for an earlier correction stays.</summary>
    public void Correct(string pair, decimal change, decimal? price)
    {
        var book = PairEntry(pair).Book;
        if (price is { } known)
        {
            Trading?.Invoke(book, known);
        }

        var estimate = book.EstimatedAmount != 0 ? book.EstimatedPrice : Math.Round(price ?? book.Position.EntryPrice, ProfitBook.CostDecimals);
        SetUntagged(pair, each => each.Estimate(change, estimate));
    }

    /// <summary>A fill has come that a correction stood in for. Call before it is applied.</summary>
    public void TakeBackEstimate(FillReport fill) => Correct(fill.TradingPair, fill.Side == Side.Buy ? -fill.Amount : fill.Amount, fill.Price);

    public ProfitReport Report(Func<string, decimal?> markOf, long sequence)
    {
        var marks = _pairs.Keys.ToDictionary(pair => pair, markOf);
        return new(Summaries(_pairs.Values), Summaries(_tags.Values)) { Since = Since, Sequence = sequence };

        ProfitSummary[] Summaries(IEnumerable<Entry> entries) =>
        [
            .. entries.OrderBy(entry => entry.Tag, StringComparer.Ordinal).ThenBy(entry => entry.Book.TradingPair, StringComparer.Ordinal)
                .Select(entry => entry.Book.Summary(entry.Tag, marks.GetValueOrDefault(entry.Book.TradingPair))),
        ];
    }

    private void SetUntagged(string pair, Func<ProfitBook, ProfitBook> change)
    {
        foreach (var entry in (ReadOnlySpan<Entry>)[PairEntry(pair), TagEntry(pair, null)])
        {
            Set(entry, change(entry.Book));
        }
    }

    private void Set(Entry entry, ProfitBook book)
    {
        entry.Book = book;
        changed(entry);
    }

    private Entry PairEntry(string pair)
    {
        if (!_pairs.TryGetValue(pair, out var entry))
        {
            entry = _pairs[pair] = new Entry(++_lastNumber, isOfTag: false, tag: null, new ProfitBook(pair)) { UsedAs = _lastNumber };
        }

        return entry;
    }

    private Entry TagEntry(string pair, string? tag)
    {
        if (!_tags.TryGetValue((pair, tag), out var entry))
        {
            if (tag is not null)
            {
                MakeRoom();
            }

            entry = _tags[(pair, tag)] = new Entry(++_lastNumber, isOfTag: true, tag, new ProfitBook(pair));
        }

        entry.UsedAs = ++_lastNumber;
        return entry;
    }

    // A bot may give every order a tag of its own.
    private void MakeRoom()
    {
        var tagged = _tags.Values.Where(entry => entry.Tag is not null);
        if (_tags.Count >= MaxTaggedBooks && tagged.Count() >= MaxTaggedBooks && tagged.MinBy(entry => entry.UsedAs) is { } oldest)
        {
            _tags.Remove((oldest.Book.TradingPair, oldest.Tag));
            Merge(oldest, into: TagEntry(oldest.Book.TradingPair, null));
        }
    }

    private void Merge(Entry entry, Entry into)
    {
        Set(into, into.Book.With(entry.Book));
        entry.IsMerged = true;
        changed(entry);
    }

    /// <summary>The place of a book. Its number names its row in the journal.</summary>
    internal sealed class Entry(long number, bool isOfTag, string? tag, ProfitBook book)
    {
        public long Number => number;

        public bool IsOfTag => isOfTag;

        public string? Tag => tag;

        public ProfitBook Book { get; set; } = book;

        /// <summary>Rises with each use, in one count with the numbers.</summary>
        public long UsedAs { get; set; }

        public bool IsMerged { get; set; }
    }
}
