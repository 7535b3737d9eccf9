namespace TradingConnectors.Benchmarks;

/// <summary>Fails a case whose code gave a wrong result, so that no figure is reported for it.</summary>
internal static class Check
{
    public static void That(bool holds, string failure)
    {
        if (!holds)
        {
            throw new CaseFailedException(failure);
        }
    }

    public static void Equal<T>(T expected, T actual, string subject)
    {
        if (!EqualityComparer<T>.Default.Equals(expected, actual))
        {
            throw new CaseFailedException(FormattableString.Invariant($"{subject} should be {expected}, but is {actual}."));
        }
    }
}

internal sealed class CaseFailedException(string message) : Exception(message);

/// <summary>The message says what to install.</summary>
internal sealed class NotInstalledException(string message) : Exception(message);
