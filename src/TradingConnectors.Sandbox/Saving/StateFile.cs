using TradingConnectors.Local;

namespace TradingConnectors.Sandbox;

/// <summary>A state file that one sandbox has to itself, and writes at its start, all along, and at its end.</summary>
internal sealed class StateFile : IAsyncDisposable
{
    private const string LockEnding = ".sandbox-lock";
    private const string TemporaryEnding = ".sandbox-new";

    // Clients wait for an immediate write, which for a larger file would stall them.
    private const int MostBytesWrittenAtOnce = 4 * 1024 * 1024;

    // On the real clock, which is the one that a process is killed by.
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(2);

    private readonly string _path;
    private readonly FileStream _lock;
    private readonly CancellationTokenSource _stopping = new();
    private readonly Lock _writing = new();
    private volatile SavedSandbox? _latest;
    private volatile int _bytes;
    private Task _saving = Task.CompletedTask;
    private volatile IOException? _failure;

    /// <summary>Locks a file beside the state file, which is itself replaced at every save. The lock ends with the process.</summary>
    /// <exception cref="IOException">Another sandbox has the file, or its folder cannot be written to.</exception>
    public StateFile(string path)
    {
        _path = Path.GetFullPath(path);
        var target = AtomicFile.TargetOf(_path);
        try
        {
            _lock = new(target + LockEnding, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{CannotStart} {WhyNotLocked(error, target)}", error);
        }
    }

    /// <summary>Why the latest save failed, if it did.</summary>
    public IOException? Failure => _failure;

    private string CannotStart => $"The sandbox cannot start from '{_path}'.";

    /// <summary>Builds something from the file's state, or from none if there is no file yet.</summary>
    /// <exception cref="InvalidDataException">The file is damaged, foreign or newer, or does not fit the options.</exception>
    public T Load<T>(SandboxOptions options, Func<SavedSandbox?, T> build)
    {
        T Restore(byte[] bytes)
        {
            var saved = StateFormat.Read(bytes);
            saved.RequireFit(options);
            return build(saved);
        }

        return Path.Exists(_path) ? AtomicFile.Load(_path, Restore, CannotStart) : build(null);
    }

    /// <summary>Saves now, and from then on. A sandbox that never gets this far leaves the file as it was.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void KeepSaving(Func<SavedSandbox> capture)
    {
        Save(capture());
        _saving = Task.Run(() => SaveUntilStoppedAsync(capture));
    }

    /// <summary>Writes one venue's part anew, before a client hears of a change to it. The caller holds that venue's lock, and no other is taken.</summary>
    public void SaveAtOnce(Func<SavedSandbox, SavedSandbox> replacePart)
    {
        if (_bytes > MostBytesWrittenAtOnce)
        {
            return;
        }

        lock (_writing)
        {
            if (_latest is { WasCutShort: true } latest)
            {
                _failure = TrySave(replacePart(latest));
            }
        }
    }

    /// <exception cref="IOException">The last save failed. The file is left as the one before wrote it.</exception>
    public async ValueTask DisposeAsync()
    {
        using (_lock)
        using (_stopping)
        {
            await _stopping.CancelAsync().ConfigureAwait(false);
            await _saving.ConfigureAwait(false);
        }
    }

    private static string WhyNotLocked(Exception error, string target) => error switch
    {
        DirectoryNotFoundException => "Its folder does not exist.",
        IOException when File.Exists(target + LockEnding) => "Another sandbox is using it.",
        _ => error.Message,
    };

    private async Task SaveUntilStoppedAsync(Func<SavedSandbox> capture)
    {
        while (true)
        {
            await Task.Delay(Pause, _stopping.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (_stopping.IsCancellationRequested)
            {
                Save(capture() with { WasCutShort = false });
                return;
            }

            SaveBothVenues(capture);
        }
    }

    // A part that was saved at once during the capture may be the newer of the two.
    private void SaveBothVenues(Func<SavedSandbox> capture)
    {
        var before = _latest!;
        var state = capture();
        lock (_writing)
        {
            var latest = _latest!;
            var hyperliquid = ReferenceEquals(before.Hyperliquid, latest.Hyperliquid) ? state : latest;
            var dydx = ReferenceEquals(before.DydxChain, latest.DydxChain) ? state : latest;
            _failure = TrySave(dydx with { Hyperliquid = hyperliquid.Hyperliquid });
        }
    }

    private IOException? TrySave(SavedSandbox state)
    {
        try
        {
            Save(state);
            return null;
        }
        catch (IOException failure)
        {
            return failure;
        }
    }

    private void Save(SavedSandbox state)
    {
        lock (_writing)
        {
            var bytes = StateFormat.Write(state);
            _latest = state;
            _bytes = bytes.Length;
            AtomicFile.Save(_path, bytes, TemporaryEnding, $"The sandbox was not saved to '{_path}', which is left as it was.");
        }
    }
}
