using System.Collections.Immutable;

namespace TradingConnectors.Journals;

/// <summary>The profit of one market, or of one tag in it.</summary>
internal sealed record SavedProfit(long Number, long UsedAs, string TradingPair, bool IsOfTag, decimal Amount, decimal Cost, decimal Realized, decimal Fees, decimal Funding, decimal Volume)
{
    public string? Tag { get; init; }

    public IReadOnlyDictionary<string, decimal>? OtherFees { get; init; }

    public SavedEstimate? Estimate { get; init; }

    public IReadOnlyList<SavedHour>? Hours { get; init; }

    public static SavedProfit Of(ProfitLedger.Entry entry)
    {
        var book = entry.Book;
        return new(entry.Number, entry.UsedAs, book.TradingPair, entry.IsOfTag, book.Amount, book.Cost, book.Realized, book.Fees, book.Funding, book.Volume)
        {
            Tag = entry.Tag,
            OtherFees = book.OtherFees.IsEmpty ? null : book.OtherFees,
            Estimate = book.EstimatedAmount == 0 ? null : new(book.EstimatedAmount, book.EstimatedPrice),
            Hours = book.Hours.IsEmpty ? null : [.. book.Hours.Select(each => new SavedHour(each.Hour, each.Change))],
        };
    }

    public ProfitLedger.Entry Build()
    {
        var book = new ProfitBook(TradingPair)
        {
            Amount = Amount,
            Cost = Cost,
            Realized = Realized,
            Fees = Fees,
            OtherFees = OtherFees?.ToImmutableDictionary() ?? ImmutableDictionary<string, decimal>.Empty,
            Funding = Funding,
            Volume = Volume,
            EstimatedAmount = Estimate?.Amount ?? 0,
            EstimatedPrice = Estimate?.Price ?? 0,
            Hours = [.. (Hours ?? []).Select(each => (each.Hour, each.Change))],
        };
        return new(Number, IsOfTag, Tag, book) { UsedAs = UsedAs };
    }
}

internal sealed record SavedEstimate(decimal Amount, decimal Price);

internal sealed record SavedHour(DateTimeOffset Hour, decimal Change);

/// <summary>What the loss limits count from, and the sentence of one that was reached.</summary>
internal sealed record SavedLossLimits(decimal Start, decimal Peak, IReadOnlyDictionary<string, decimal> Marks, string? Reached = null)
{
    public static SavedLossLimits? Of(LossProgress? progress) => progress is null ? null : new(progress.Start, progress.Peak, progress.Marks, progress.Reached);

    public LossProgress Build() => new(Start, Peak, Marks, Reached);
}

/// <summary>A text that the caller has stored.</summary>
internal sealed record SavedValue(string Text);
