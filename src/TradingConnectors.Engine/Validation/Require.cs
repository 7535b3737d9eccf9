using System.Diagnostics.CodeAnalysis;

namespace TradingConnectors.Engine;

/// <summary>Refuses a setting or a saved value that the engine could not run with.</summary>
internal static class Require
{
    /// <exception cref="ArgumentException">The condition is false.</exception>
    public static void That([DoesNotReturnIf(false)] bool condition, string subject, string need)
    {
        if (!condition)
        {
            throw new ArgumentException($"{subject} needs {need}.");
        }
    }
}
