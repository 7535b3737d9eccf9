namespace TradingConnectors.Engine;

/// <summary>The subaccounts that have a position in one market in optimistic state, each side in the order of their ids.</summary>
internal sealed class Holders
{
    private readonly SortedSet<Subaccount> _longs = new(Subaccount.ById);
    private readonly SortedSet<Subaccount> _shorts = new(Subaccount.ById);

    /// <summary>The longs, and then the shorts.</summary>
    public IEnumerable<Subaccount> All => _longs.Concat(_shorts);

    /// <summary>One side, or the part of it that comes after a subaccount, which need not be on it any more.</summary>
    public IEnumerable<Subaccount> After(Subaccount? previous, int sign)
    {
        var side = WithSign(sign);
        if (previous is null || side.Max is not { } last)
        {
            return side;
        }

        return Subaccount.ById.Compare(previous, last) < 0 ? side.GetViewBetween(previous, last).Where(each => each != previous) : [];
    }

    public void Move(Subaccount subaccount, int signBefore, int signAfter)
    {
        if (signBefore != 0)
        {
            WithSign(signBefore).Remove(subaccount);
        }

        if (signAfter != 0)
        {
            WithSign(signAfter).Add(subaccount);
        }
    }

    private SortedSet<Subaccount> WithSign(int sign) => sign > 0 ? _longs : _shorts;
}
