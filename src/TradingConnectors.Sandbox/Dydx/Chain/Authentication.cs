using Google.Protobuf;
using TradingConnectors.Dydx;
using SignMode = TradingConnectors.Dydx.Protos.Transactions.SignMode;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>Checks one transaction's accounts, sequences and signatures, and changes nothing.</summary>
internal sealed class Authentication(AccountRegistry accounts, Transaction transaction, long blockTime)
{
    private readonly Dictionary<(int Signer, ByteString Key), bool> _verdicts = [];

    public NodeError? Check() => transaction switch
    {
        { Authenticators.Count: > 0, Signers.Count: > 1 } => NodeError.MultipleSigners.Because("only one signer is allowed"),
        _ => transaction.Signers.Select(CheckSigner).FirstOrDefault(error => error is not null),
    };

    private NodeError? CheckSigner(string address, int index)
    {
        if (accounts.Find(address) is not { } account)
        {
            return NodeError.UnknownAddress.Because($"account {address} does not exist");
        }

        // A short-term message has its good-til block in place of a sequence.
        var replay = transaction.IsShortTerm ? null : accounts.GuardInMempool(account).Check(transaction.AuthInfo.SignerInfos[index].Sequence, blockTime);
        return replay ?? (transaction.Authenticators.Count > 0 ? CheckAuthenticators(account) : CheckOwnKey(account, index));
    }

    private NodeError? CheckOwnKey(ChainAccount account, int index)
    {
        if ((transaction.PublicKeys[index] ?? (account.PublicKey is { } known ? ByteString.CopyFrom(known) : null)) is not { } key)
        {
            return NodeError.InvalidPubKey.Because("pubkey on account is not set");
        }

        if (DydxAddress.Of(key.Span) != account.Address)
        {
            return NodeError.InvalidPubKey.Because($"pubKey does not match signer address {account.Address} with signer index: {index}");
        }

        return IsSignedBy(key, account, index)
            ? null
            : NodeError.Unauthorized.Because($"signature verification failed; please verify account number ({account.Number}) and chain-id ({ChainNode.ChainId})");
    }

    private NodeError? CheckAuthenticators(ChainAccount account)
    {
        var (messages, selected) = (transaction.Messages, transaction.Authenticators);
        return messages.Count == selected.Count
            ? selected.Select((id, index) => CheckAuthenticator(account, id, index)).FirstOrDefault(error => error is not null)
            : NodeError.InvalidRequest.Because(
                $"Mismatch between the number of selected authenticators and messages, msg count {messages.Count}, got {selected.Count} selected authenticators");
    }

    private NodeError? CheckAuthenticator(ChainAccount account, ulong id, int index)
    {
        if (account.Authenticators.Find(each => each.Id == id) is not { } authenticator)
        {
            return NodeError.AuthenticatorNotFound.Because($"authenticator {id} not found for account {account.Address}");
        }

        return AuthenticatorRule.TryParse(authenticator.Type, authenticator.Config)!
            .Judge(transaction.Messages[index], key => IsSignedBy(key, account, 0))?
            .Because($"authentication failed for message {index}, authenticator id {id}, type {authenticator.Type}");
    }

    // Each message may ask about the same key again, and a verification is the dearest step of all.
    private bool IsSignedBy(ByteString key, ChainAccount account, int index)
    {
        if (!_verdicts.TryGetValue((index, key), out var verdict))
        {
            verdict = _verdicts[(index, key)] = transaction.AuthInfo.SignerInfos[index].ModeInfo?.Single?.Mode == SignMode.Direct
                && SignDigest.IsSignedBy(SignDigest.Of(transaction.Raw, ChainNode.ChainId, account.Number), transaction.Raw.Signatures[index], key);
        }

        return verdict;
    }
}
