using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace TradingConnectors.Cli;

/// <summary>
/// Prints findings on standard output and progress on standard error, with keys hidden and the exchange's text made safe.
/// Printing never throws, because an order may still have to be cancelled: a failure stops the run, and is thrown at its end.
/// </summary>
internal sealed class CheckReport(Stream output, TextWriter errors, bool isJson, Redactor redactor) : IDisposable
{
    private const int MaxDetailLength = 1200;
    private const int NameWidth = 14;

    private static readonly JsonSerializerOptions Json = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly List<(string Check, Finding Finding)> _findings = [];
    private readonly CancellationTokenSource _stopping = new();
    private readonly CancellationTokenSource _disposed = new();
    private Exception? _outputFailure;

    /// <summary>Fires when the user has interrupted the run, or nobody reads it any more.</summary>
    public CancellationToken Stopping => _stopping.Token;

    public IReadOnlyList<(string Check, Finding Finding)> Findings => _findings;

    public bool HasFailure => _findings.Exists(each => each.Finding.IsFailure);

    public void StopWhen(Task interrupted) =>
        interrupted.ContinueWith(_ => _stopping.Cancel(), _disposed.Token, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);

    /// <summary>Prints a finding. False means that it is a failure.</summary>
    public bool Add(string check, Finding finding)
    {
        _findings.Add((check, finding));
        var detail = Safe(finding.Detail);
        var line = isJson
            ? JsonSerializer.Serialize(new { check, result = finding.Result, detail }, Json)
            : $"{(finding.IsFailure || finding.IsWarning ? finding.Result.ToUpperInvariant() : finding.Result)}  {check,-NameWidth} {detail}";
        try
        {
            output.Write(Encoding.UTF8.GetBytes(line + "\n"));
        }
        catch (Exception failure) when (failure is OutputClosedException or CommandException)
        {
            _outputFailure ??= failure;
            _stopping.Cancel();
        }

        return !finding.IsFailure;
    }

    public void Progress(string text)
    {
        try
        {
            errors.WriteLine(Safe(text));
        }
        catch (Exception unwritable) when (unwritable is IOException or UnauthorizedAccessException)
        {
            // The terminal has gone, and the run can do without it.
        }
    }

    /// <summary>Sums up, and returns the exit code.</summary>
    public int Conclude()
    {
        if (_outputFailure is not null)
        {
            throw _outputFailure;
        }

        if (_stopping.IsCancellationRequested)
        {
            throw new CommandException("Stopped before every check had run.");
        }

        var failed = _findings.Where(each => each.Finding.IsFailure).Select(each => each.Check).ToList();
        var warnings = _findings.Count(each => each.Finding.IsWarning);
        var outcome = failed.Count == 0 ? "none failed" : $"{failed.Count} failed ({string.Join(", ", failed)})";
        Progress($"{Figures.Count(_findings.Count, "check")}: {outcome}, {Figures.Count(warnings, "warning")}.");
        return failed.Count == 0 ? 0 : (int)ExitCode.Failure;
    }

    public void Dispose()
    {
        _disposed.Cancel();
        _disposed.Dispose();
        _stopping.Dispose();
    }

    private string Safe(string text) => UserText.Escape(UserText.Cut(redactor.HideKeys(text), MaxDetailLength));
}
