namespace TradingConnectors.Engine;

/// <summary>The unit that holds collateral and positions. Any text that is not empty serves as an owner.</summary>
internal readonly record struct SubaccountId(string Owner, uint Number)
{
    public static int Compare(SubaccountId left, SubaccountId right)
    {
        var byOwner = string.CompareOrdinal(left.Owner, right.Owner);
        return byOwner != 0 ? byOwner : left.Number.CompareTo(right.Number);
    }

    /// <summary>For messages, and so without control characters.</summary>
    public override string ToString() => $"{string.Concat((Owner ?? "").Select(each => char.IsControl(each) ? '?' : each))}/{Number}";
}
