namespace TradingConnectors.Engine;

/// <summary>Saved state is damaged, inconsistent, or of a version that this engine does not know. The message names the cause.</summary>
internal sealed class SavedStateException(string message, Exception? cause = null) : Exception(message, cause);
