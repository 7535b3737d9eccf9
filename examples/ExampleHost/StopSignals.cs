using System.Runtime.InteropServices;

namespace ExampleHost;

/// <summary>The first signal stops the strategy; a second one stops waiting for its orders to end.</summary>
internal sealed class StopSignals : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly CancellationTokenSource _giveUp = new();
    private readonly PosixSignalRegistration[] _registrations;

    public StopSignals() =>
        _registrations = Array.ConvertAll([PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP], signal => PosixSignalRegistration.Create(signal, OnSignal));

    public CancellationToken Stop => _stop.Token;

    public CancellationToken GiveUp => _giveUp.Token;

    public void Dispose()
    {
        Array.ForEach(_registrations, registration => registration.Dispose());
        _stop.Dispose();
        _giveUp.Dispose();
    }

    // A closing terminal sends two.
    private void OnSignal(PosixSignalContext signal)
    {
        signal.Cancel = true;
        (_stop.IsCancellationRequested && signal.Signal != PosixSignal.SIGHUP ? _giveUp : _stop).Cancel();
    }
}
