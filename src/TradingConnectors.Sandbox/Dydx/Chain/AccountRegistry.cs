using System.Collections.Immutable;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The accounts as the last block left them, and their sequences as the mempool has advanced them since.</summary>
internal sealed class AccountRegistry(IEnumerable<ChainAccount> accounts, ulong nextAuthenticatorId)
{
    private readonly Dictionary<string, ReplayGuard> _inMempool = [];
    private ImmutableSortedDictionary<string, ChainAccount> _committed = accounts.ToImmutableSortedDictionary(account => account.Address, account => account, StringComparer.Ordinal);

    public IEnumerable<ChainAccount> All => _committed.Values;

    public ulong NextAuthenticatorId { get; private set; } = nextAuthenticatorId;

    public ChainAccount? Find(string address) => _committed.GetValueOrDefault(address);

    public ReplayGuard GuardInMempool(ChainAccount account) => _inMempool.GetValueOrDefault(account.Address, account.Guard);

    /// <summary>Uses up the sequences of a stateful transaction that has been admitted.</summary>
    public void Admit(Transaction transaction)
    {
        foreach (var (signer, info) in transaction.Signers.Zip(transaction.AuthInfo.SignerInfos))
        {
            _inMempool[signer] = GuardInMempool(_committed[signer]).After(info.Sequence);
        }
    }

    /// <summary>Call in each block, which holds all that the mempool did, also of another program's.</summary>
    public void CommitSequences()
    {
        foreach (var (address, guard) in _inMempool)
        {
            Put(_committed[address] with { Guard = guard });
        }

        _inMempool.Clear();
    }

    /// <summary>Runs the accounts' part of a transaction in its block. The sequence stays used even if a message fails.</summary>
    public NodeError? Deliver(Transaction transaction)
    {
        foreach (var (signer, key) in transaction.Signers.Zip(transaction.PublicKeys))
        {
            var account = _committed[signer];
            var ownKey = transaction.Authenticators.Count == 0 ? key?.ToByteArray() : null;
            Put(account with { PublicKey = account.PublicKey ?? ownKey });
        }

        var before = (_committed, NextAuthenticatorId);
        var failure = transaction.Messages.Select((message, index) => Run(message)?.InMessage(index)).FirstOrDefault(error => error is not null);
        if (failure is not null)
        {
            (_committed, NextAuthenticatorId) = before;
        }

        return failure;
    }

    private void Put(ChainAccount account) => _committed = _committed.SetItem(account.Address, account);

    private NodeError? Run(Message message) => message switch
    {
        AddAuthenticatorMessage add => Add(_committed[add.Signer], add),
        RemoveAuthenticatorMessage remove => Remove(_committed[remove.Signer], remove.Id),
        _ => null,
    };

    private NodeError? Add(ChainAccount account, AddAuthenticatorMessage add)
    {
        var refusal = AuthenticatorRule.TryParse(add.Type, add.Config) switch
        {
            null => $"`OnAuthenticatorAdded` failed on authenticator type {Echo.Of(add.Type)}",
            { NeedsSignature: false } => "unsafe: authenticator tree does not require signature verification all possible paths",
            _ when account.Authenticators.Count >= NodeLimits.AuthenticatorsPerAccount => $"the sandbox keeps at most {NodeLimits.AuthenticatorsPerAccount} authenticators for an account",
            _ => null,
        };
        if (refusal is not null)
        {
            return NodeError.Plain(refusal);
        }

        Put(account with { Authenticators = account.Authenticators.Add(new(NextAuthenticatorId++, add.Type, add.Config)) });
        return null;
    }

    private NodeError? Remove(ChainAccount account, ulong id)
    {
        var rest = account.Authenticators.RemoveAll(each => each.Id == id);
        Put(account with { Authenticators = rest });
        return rest.Count < account.Authenticators.Count
            ? null
            : NodeError.AuthenticatorNotFound.Because($"RemoveAuthenticator: failed to get authenticator {id} for address {account.Address}");
    }
}
