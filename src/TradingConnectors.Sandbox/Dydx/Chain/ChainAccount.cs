using System.Collections.Immutable;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>What the chain knows of an address, apart from its subaccounts.</summary>
internal sealed record ChainAccount(string Address, ulong Number)
{
    /// <summary>Known once the account has signed a transaction that a block holds.</summary>
    public byte[]? PublicKey { get; init; }

    public ReplayGuard Guard { get; init; } = ReplayGuard.Fresh;

    public ImmutableList<Authenticator> Authenticators { get; init; } = [];
}

/// <summary>A registered rule by which a key other than the account's own may sign.</summary>
internal sealed record Authenticator(ulong Id, string Type, byte[] Config);
