using System.Globalization;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>A key that may sign for an account: its own, or an API wallet. An API wallet's nonces go when it does.</summary>
internal sealed record Signer(string Address, Account Account, string? AgentName, long ValidUntil)
{
    public bool IsAgent => AgentName is not null;

    public NonceWindow Nonces { get; } = new();
}

/// <summary>The accounts, and who may sign for them.</summary>
internal sealed class Registry
{
    private const long AgentLifetime = 180 * 86_400_000L;
    private const int NamedAgents = 3;
    private const int NamedAgentsPerSubAccount = 2;
    private const int MaxNameLength = 16;

    private readonly OrderedDictionary<string, Account> _accounts = [];
    private readonly OrderedDictionary<string, Signer> _signers = [];

    public IEnumerable<Account> Accounts => _accounts.Values;

    public IEnumerable<Signer> Signers => _signers.Values;

    public void Add(HyperliquidAccount keys, SandboxAccount start, bool isUnified, long now)
    {
        var account = new Account(keys.Address, AccountKind.User, null, start) { IsUnified = isUnified };
        _accounts.Add(account.Address, account);
        _signers.Add(account.Address, new(account.Address, account, null, long.MaxValue));
        foreach (var address in keys.SubAccounts.Concat(keys.Vaults))
        {
            _accounts.Add(address, new(address, keys.Vaults.Contains(address) ? AccountKind.Vault : AccountKind.SubAccount, account, start) { IsUnified = isUnified });
        }

        foreach (var (index, wallet) in keys.ApiWallets.Index())
        {
            _signers.Add(wallet.Address, new(wallet.Address, account, $"sandbox{index + 1}", now + AgentLifetime));
        }
    }

    public void ReplaceSigners(IEnumerable<Signer> signers)
    {
        _signers.Clear();
        foreach (var signer in signers)
        {
            _signers.Add(signer.Address, signer);
        }
    }

    public Account? Find(string address) => _accounts.GetValueOrDefault(address);

    /// <summary>The account, or an empty one: the exchange answers questions about any address.</summary>
    public Account FindOrEmpty(string address) => Find(address) ?? new(address, AccountKind.User, null, new() { Balance = 0, SpotBalance = 0 });

    public Signer? FindSigner(string address, long now) => _signers.GetValueOrDefault(address) is { } signer && signer.ValidUntil >= now ? signer : null;

    public IEnumerable<Account> SubAccountsOf(Account master) => Accounts.Where(account => account.Master == master && account.Kind == AccountKind.SubAccount);

    public IEnumerable<Signer> NamedAgentsOf(Account account, long now) =>
        _signers.Values.Where(signer => signer.Account == account && signer.AgentName is { Length: > 0 } && signer.ValidUntil >= now);

    /// <summary>Approves an API wallet in place of the one with the same name. Returns why it was refused, if it was.</summary>
    public string? Approve(Account account, string address, string label, long now)
    {
        var (name, validUntil) = ReadLabel(label, now);
        if (FindFault(account, address, name, validUntil, now) is { } fault)
        {
            return fault;
        }

        foreach (var gone in _signers.Values.Where(signer => signer.ValidUntil < now || (signer.Account == account && signer.AgentName == name)).ToList())
        {
            _signers.Remove(gone.Address);
        }

        _signers.Add(address, new(address, account, name, validUntil));
        return null;
    }

    // The action has no field for the end of the approval: it follows the name.
    private static (string Name, long ValidUntil) ReadLabel(string label, long now) =>
        label.Split(" valid_until ") is [var name, var time] && long.TryParse(time, NumberStyles.None, CultureInfo.InvariantCulture, out var validUntil)
            ? (name, validUntil)
            : (label, now + AgentLifetime);

    private string? FindFault(Account account, string address, string name, long validUntil, long now)
    {
        if (name.Length > MaxNameLength)
        {
            return $"Extra agent name must be between 1 and {MaxNameLength} characters long.";
        }

        if (validUntil <= now || validUntil > now + AgentLifetime)
        {
            return "Extra agent must expire within 180 days from now.";
        }

        if (_accounts.ContainsKey(address))
        {
            return "Cannot use existing user address as agent.";
        }

        if (FindSigner(address, now) is not null)
        {
            return "Extra agent already used.";
        }

        var limit = NamedAgents + (NamedAgentsPerSubAccount * SubAccountsOf(account).Count());
        return name.Length > 0 && NamedAgentsOf(account, now).Count(agent => agent.AgentName != name) >= limit ? $"Too many extra agents: the limit is {limit}." : null;
    }
}
