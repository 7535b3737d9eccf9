using System.Text;
using TradingConnectors.Engine;

namespace TradingConnectors.Local;

/// <summary>The accounts that have been used. The simulated traders are not among them.</summary>
internal sealed class AccountList(MatchingEngine engine, decimal initialBalance)
{
    private readonly OrderedDictionary<SubaccountId, LocalAccount> _accounts = [];

    public IEnumerable<LocalAccount> All => _accounts.Values;

    public LocalAccount? Find(SubaccountId id) => _accounts.GetValueOrDefault(id);

    /// <summary>The account of that name, which is funded at its first use.</summary>
    public LocalAccount Get(string account)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(account);
        if (Find(new(account, 0)) is { } known)
        {
            return known;
        }

        if (Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(account)) != account)
        {
            throw new ArgumentException("The account's name holds half a surrogate pair, which is not text.", nameof(account));
        }

        var opened = Add(account);
        engine.Deposit(opened.Id, Usdc.ToQuantums(initialBalance));
        return opened;
    }

    /// <summary>Lists an account without funding it.</summary>
    public LocalAccount Add(string name)
    {
        var account = new LocalAccount(name);
        _accounts.Add(account.Id, account);
        return account;
    }
}
