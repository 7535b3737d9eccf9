using System.Globalization;
using TradingConnectors.Engine;

namespace TradingConnectors.Cli;

/// <summary>
/// Reads <c>owner/number</c>. Each spelling in the genesis is an owner of its own. A step may name an owner in any
/// letter case, since a slip of the shift key would otherwise trade from an empty subaccount without a word.
/// </summary>
internal sealed class SubaccountNames
{
    private readonly NameTable<string> _owners = new("owner");
    private readonly SortedDictionary<SubaccountId, string> _listed = new(Comparer<SubaccountId>.Create(SubaccountId.Compare));

    /// <summary>The keys of the genesis subaccounts, as written.</summary>
    public IReadOnlyDictionary<SubaccountId, string> Listed => _listed;

    public SubaccountId Declare(InputValue member)
    {
        var id = Split(member.Key, member.RefuseKey);
        if (id.Owner.Length == 0 || id.Number > ChainLimits.MaxSubaccountNumber)
        {
            throw member.RefuseKey($"a genesis subaccount needs an owner, and a number from 0 to {ChainLimits.MaxSubaccountNumber}");
        }

        _owners.TryAdd(id.Owner, id.Owner);
        return _listed.TryAdd(id, member.Key) ? id : throw member.RefuseKey($"the subaccount {UserText.Quote(_listed[id])} is repeated");
    }

    public SubaccountId Read(InputValue value)
    {
        var id = Split(value.AsString(), value.Refuse);
        if (!_owners.Contains(id.Owner))
        {
            _owners.TryAdd(id.Owner, id.Owner);
        }

        return id with { Owner = _owners.Find(id.Owner, value.Refuse) };
    }

    private static SubaccountId Split(string text, Func<string, CommandException> refuse)
    {
        var slash = text.LastIndexOf('/');
        return slash >= 0 && uint.TryParse(text.AsSpan(slash + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? new(text[..slash], number)
            : throw refuse($"expected a subaccount like \"alice/0\", with a number up to {uint.MaxValue}, but found {UserText.Quote(text)}");
    }
}
