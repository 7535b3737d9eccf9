using System.Text;

namespace TradingConnectors;

/// <summary>
/// Texts that a strategy keeps in the connector's journal, so that they survive a crash together with its orders. They can be read as
/// soon as the connector is constructed. Without a journal they last as long as the connector. All members are thread-safe.
/// </summary>
public sealed class StateStore
{
    private const int MaxKeyLength = 256;
    private const int MaxValueLength = 1_000_000;

    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    private readonly StateGate _gate;
    private readonly JournalWriter? _journal;
    private readonly BackgroundWork _work;

    internal StateStore(StateGate gate, JournalWriter? journal, BackgroundWork work) => (_gate, _journal, _work) = (gate, journal, work);

    /// <summary>Whether the connector has a journal.</summary>
    public bool IsDurable => _journal is not null;

    /// <summary>The text that was last set under a key, in this run or an earlier one; null if there is none.</summary>
    public string? Get(string key)
    {
        ArgumentNullException.ThrowIfNull(key);
        return _gate.Read(state => state.Values.Get(key));
    }

    /// <summary>
    /// Stores a text, or removes the key if it is null, and returns at once. It is committed no later than any order that is placed,
    /// or event that is raised, afterwards. Only while the journal cannot be written may an exit go out before it.
    /// </summary>
    /// <exception cref="ArgumentException">The key is empty, has over 256 characters or a control character; the text has over 1,000,000; or either is not valid Unicode.</exception>
    /// <exception cref="InvalidOperationException">There are 1,000 other keys.</exception>
    public void Set(string key, string? value)
    {
        ArgumentException.ThrowIfNullOrEmpty(key);
        if (key.Length > MaxKeyLength || key.Any(char.IsControl) || !IsUnicode(key))
        {
            throw new ArgumentException("A key has at most 256 characters of valid Unicode, and no control character.", nameof(key));
        }

        if (value is not null && (value.Length > MaxValueLength || !IsUnicode(value)))
        {
            throw new ArgumentException(FormattableString.Invariant($"A saved text has at most 1,000,000 characters of valid Unicode; the one for '{key}' has {value.Length}."), nameof(value));
        }

        _gate.Update(state => state.Values.Set(key, value));
    }

    /// <inheritdoc cref="CommitAsync(CancellationToken)"/>
    public Task<bool> CommitAsync() => CommitAsync(CancellationToken.None);

    /// <summary>Waits until all that has been set is in the journal. Without a journal it gives true at once.</summary>
    /// <returns>False if the journal cannot be written or has been closed. A journal that recovers still gets the texts.</returns>
    public Task<bool> CommitAsync(CancellationToken cancellationToken) => _journal is null ? Task.FromResult(true) : _work.Call(async () =>
    {
        if (await _journal.CommitAsync(cancellationToken) is null)
        {
            return !_gate.Read(state => state.Values.HasMissedJournal);
        }

        cancellationToken.ThrowIfCancellationRequested();
        return false;
    });

    // The journal would put another character in the place of half a surrogate pair.
    private static bool IsUnicode(string text)
    {
        try
        {
            StrictUtf8.GetByteCount(text);
            return true;
        }
        catch (EncoderFallbackException)
        {
            return false;
        }
    }
}
