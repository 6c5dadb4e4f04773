namespace Understudy.EndToEnd.Tests.Harness;

/// <summary>One <see cref="Emulator"/> for a class whose tests each have their own data sets.</summary>
public sealed class SharedEmulator : IAsyncLifetime
{
    private Emulator emulator = null!;

    public string ConnectionString => emulator.ConnectionString;

    public async ValueTask InitializeAsync() => emulator = await Emulator.StartAsync();

    public ValueTask DisposeAsync() => emulator.DisposeAsync();
}
