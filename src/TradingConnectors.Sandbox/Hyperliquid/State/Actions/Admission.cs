using System.Diagnostics.CodeAnalysis;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>Decides whether an action may run, and for whom. Once signer and nonce have passed, the nonce is spent whatever follows.</summary>
internal sealed class Admission(ExchangeState state)
{
    private const int ExpiredCostFactor = 5;

    public bool TryAdmit(SignedAction signed, [NotNullWhen(true)] out Account? account, [NotNullWhen(false)] out string? refusal)
    {
        account = null;
        var signer = state.Registry.FindSigner(signed.Signer, state.Now);
        if (signer is null || (signer.IsAgent && signed.Action is Approval))
        {
            refusal = signed.Action is Approval
                ? $"Must deposit before performing actions. User: {signed.Signer}"
                : $"User or API Wallet {signed.Signer} does not exist.";
            return false;
        }

        account = signed.Vault is { } vault ? state.Registry.FindOrEmpty(vault) : signer.Account;
        refusal = FindApprovalFault(signed)
            ?? signer.Nonces.Spend(signed.Nonce, state.Now)
            ?? (signed.Vault is not null && account.Master != signer.Account ? $"Vault not registered: {signed.Vault}" : null)
            ?? Charge(signed, account);
        return refusal is null;
    }

    private static string? FindApprovalFault(SignedAction signed) => signed.Action switch
    {
        Approval { Network: not "Testnet" } => "Mainnet and testnet require different signature.",
        Approval approval when approval.Nonce != signed.Nonce => "Nonce mismatch.",
        Approval when signed.Vault is not null || signed.ExpiresAfter is not null => "An approval takes no vaultAddress or expiresAfter.",
        _ => null,
    };

    private string? Charge(SignedAction signed, Account account)
    {
        var cost = signed.Action.Length;
        var cap = state.RequestCap(account);
        if (state.Options.RateLimits && !account.Requests.Admits(cost, signed.Action is CancelOrders, cap, state.Now))
        {
            return FormattableString.Invariant(
                $"Too many cumulative requests sent ({account.Requests.Used + cost} > {cap}) for cumulative volume traded ${account.Volume:0.##}. Place taker orders to free up 1 request per USDC traded.");
        }

        if (state.Options.RateLimits && account.IsUnified && !account.DailyActions.TrySpend(1, state.Now))
        {
            return $"Too many actions today: a unified account is limited to {DailyActions.Limit} a day.";
        }

        var hasExpired = signed.ExpiresAfter < (ulong)state.Now;
        account.Requests.Spend(hasExpired ? cost * ExpiredCostFactor : cost, state.Now);
        return hasExpired ? "Action already expired" : null;
    }
}
