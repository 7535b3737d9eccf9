using System.Collections.Immutable;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>What keeps an account's stateful transactions from running twice: a counter, and the latest timestamp nonces.</summary>
/// <param name="Sequence">The next value of the counter.</param>
/// <param name="Nonces">The nonces that are remembered, ascending.</param>
/// <param name="HighestForgotten">A nonce must be above this.</param>
internal sealed record ReplayGuard(ulong Sequence, ImmutableArray<ulong> Nonces, ulong HighestForgotten)
{
    public static readonly ReplayGuard Fresh = new(0, [], 0);

    private const ulong LowestNonce = 1UL << 40;
    private const int Remembered = 20;
    private const int WindowMilliseconds = 30_000;

    /// <summary>Why a signed sequence cannot be used after a block of this time, in Unix milliseconds.</summary>
    public NodeError? Check(ulong signed, long blockTime)
    {
        if (signed < LowestNonce)
        {
            return signed == Sequence ? null : NodeError.WrongSequence.Because($"account sequence mismatch, expected {Sequence}, got {signed}");
        }

        if (Int128.Abs((Int128)signed - blockTime) > WindowMilliseconds)
        {
            return NodeError.WrongSequence.Because($"timestamp nonce {signed} not within valid time window");
        }

        var isUsable = signed > HighestForgotten && !Nonces.Contains(signed) && (Nonces.Length < Remembered || signed > Nonces[0]);
        return isUsable ? null : NodeError.WrongSequence.Because($"timestamp nonce {signed} rejected");
    }

    public ReplayGuard After(ulong signed)
    {
        if (signed < LowestNonce)
        {
            return this with { Sequence = Sequence + 1 };
        }

        var nonces = Nonces.Add(signed).Sort();
        return nonces.Length > Remembered ? new(Sequence, nonces.RemoveAt(0), nonces[0]) : this with { Nonces = nonces };
    }
}
