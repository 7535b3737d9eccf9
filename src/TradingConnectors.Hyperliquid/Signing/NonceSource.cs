using System.Collections.Concurrent;

namespace TradingConnectors.Hyperliquid;

/// <summary>The nonces of one signing key. The exchange counts them by key, whichever account or vault is traded.</summary>
internal sealed class NonceSource
{
    private static readonly ConcurrentDictionary<string, NonceSource> BySigner = new();

    private long _last;

    private NonceSource()
    {
    }

    /// <summary>The source that every venue of this process shares for a signer's address.</summary>
    public static NonceSource For(string signer) => BySigner.GetOrAdd(signer, _ => new NonceSource());

    /// <summary>A nonce above every earlier one, and no lower than the given Unix milliseconds.</summary>
    public long Next(long now)
    {
        while (true)
        {
            var last = Volatile.Read(ref _last);
            var next = Math.Max(last + 1, now);
            if (Interlocked.CompareExchange(ref _last, next, last) == last)
            {
                return next;
            }
        }
    }
}
