using System.Collections.Concurrent;

namespace TradingConnectors.Hyperliquid;

/// <summary>The nonces of one signing key. The exchange counts them by key, whichever account or vault is traded.</summary>
internal sealed class NonceSource
{
    // The exchange refuses a nonce that is a day or more ahead of its time.
    private const long Window = 24 * 60 * 60 * 1000;

    private static readonly ConcurrentDictionary<string, NonceSource> BySigner = new();

    private readonly Lock _gate = new();
    private long _last;
    private long _lastBeforeLeap;

    private NonceSource()
    {
    }

    /// <summary>The source that every venue of this process shares for a signer's address.</summary>
    public static NonceSource For(string signer) => BySigner.GetOrAdd(signer, _ => new NonceSource());

    /// <summary>
    /// A nonce no lower than the given Unix milliseconds, and above every earlier one that the exchange could have
    /// accepted by then. Those that a wrong time put beyond its window are left behind.
    /// </summary>
    public long Next(long now)
    {
        lock (_gate)
        {
            if (_last - now > Window)
            {
                _last = _lastBeforeLeap - now > Window ? 0 : _lastBeforeLeap;
            }
            else if (now - _last > Window)
            {
                _lastBeforeLeap = _last;
            }

            return _last = Math.Max(_last + 1, now);
        }
    }
}
