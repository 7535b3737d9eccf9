using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Testing;

namespace TradingConnectors.Sandbox.Tests;

/// <summary>A temporary folder with the place for a state file.</summary>
internal sealed class StateFolder : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public string File => PathOf("state.json");

    public IEnumerable<string> Names => _folder.Names;

    public string PathOf(string name) => _folder.PathOf(name);

    /// <summary>Starts on the file, so many seconds after a new rig's clock would.</summary>
    public Task<DydxRig> StartAsync(double seconds = 0, Action<SandboxOptions>? configure = null) => DydxRig.StartAsync(options =>
    {
        ((FakeTimeProvider)options.TimeProvider).Advance(TimeSpan.FromSeconds(seconds));
        options.StateFile = File;
        options.Accounts = [new() { TradedVolume = 1_000_000, SubAccounts = 1 }, new(), new()];
        configure?.Invoke(options);
    });

    public void Dispose() => _folder.Dispose();
}
