using System.Runtime.InteropServices;

namespace TradingConnectors.Cli;

/// <summary>Turns Ctrl+C, a request to terminate and a closing terminal into a clean stop.</summary>
internal sealed class StopSignal : IDisposable
{
    private readonly TaskCompletionSource _received = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly PosixSignalRegistration[] _registrations;

    public StopSignal()
    {
        _registrations = Array.ConvertAll([PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP], signal => PosixSignalRegistration.Create(signal, OnSignal));
    }

    public Task Received => _received.Task;

    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    // A second signal ends the process at once, except that a closing terminal sends two.
    private void OnSignal(PosixSignalContext context) => context.Cancel = _received.TrySetResult() || context.Signal == PosixSignal.SIGHUP;
}
