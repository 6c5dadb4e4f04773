using System.Reflection;
using System.Reflection.Emit;
using Azure.Storage.Blobs;
using Microsoft.Azure.WebJobs;
using Durable = Microsoft.Azure.WebJobs.Extensions.DurableTask;
using Worker = Microsoft.Azure.Functions.Worker;

namespace Understudy.LocalHost.Triggers;

/// <summary>
/// Gives the WebJobs host a function for each of the app's. The host finds triggers only as attributes on compiled
/// methods, so each is emitted as <c>static Task&lt;object&gt; Name([Trigger] value, cancellation) => handler(value,
/// cancellation)</c>.
/// </summary>
internal sealed class WebJobsFunctions : ITypeLocator
{
    // Storage keeps queued blob events and timer schedules under these names.
    private const string AssemblyName = "Understudy.Triggers";
    private const string TypeName = "Host.Functions";

    private readonly Type emitted;
    private readonly Type[] others;

    public WebJobsFunctions(IReadOnlyList<AppFunction> functions, TriggerDispatcher dispatcher, params Type[] others)
    {
        this.others = others;
        var type = AssemblyBuilder
            .DefineDynamicAssembly(new AssemblyName(AssemblyName), AssemblyBuilderAccess.RunAndCollect)
            .DefineDynamicModule(AssemblyName)
            .DefineType(TypeName, TypeAttributes.Public | TypeAttributes.Abstract | TypeAttributes.Sealed);
        foreach (var function in functions)
        {
            Emit(type, function);
        }

        emitted = type.CreateType();
        foreach (var function in functions)
        {
            Func<object, CancellationToken, Task<object?>> handler = (value, cancellation) =>
                dispatcher.RunAsync(function, value, cancellation);
            emitted.GetField(HandlerName(function))!.SetValue(null, handler);
        }
    }

    public static string IdOf(AppFunction function) => $"{TypeName}.{function.Name}";

    public IReadOnlyList<Type> GetTypes() => [emitted, .. others];

    private static string HandlerName(AppFunction function) => function.Name + "Handler";

    private static void Emit(TypeBuilder type, AppFunction function)
    {
        var (valueType, trigger) = function.Trigger switch
        {
            Worker.OrchestrationTriggerAttribute => (
                typeof(string),
                Attribute<Durable.OrchestrationTriggerAttribute>()
            ),
            Worker.ActivityTriggerAttribute => (typeof(string), Attribute<Durable.ActivityTriggerAttribute>()),
            Worker.TimerTriggerAttribute timer => (typeof(TimerInfo), Timer(timer)),
            Worker.BlobTriggerAttribute blob => (typeof(BlobClient), Blob(blob)),
            _ => throw function.CannotBind(function.TriggerParameter),
        };
        var handlerType = typeof(Func<object, CancellationToken, Task<object?>>);
        var handler = type.DefineField(
            HandlerName(function),
            handlerType,
            FieldAttributes.Public | FieldAttributes.Static
        );

        // Only Durable triggers take a return value.
        var returnType = valueType == typeof(string) ? typeof(Task<object>) : typeof(Task);
        var method = type.DefineMethod(
            function.Name,
            MethodAttributes.Public | MethodAttributes.Static,
            returnType,
            [valueType, typeof(CancellationToken)]
        );
        method.SetCustomAttribute(Attribute<FunctionNameAttribute>(function.Name));
        method.DefineParameter(1, ParameterAttributes.None, "triggerValue").SetCustomAttribute(trigger);
        method.DefineParameter(2, ParameterAttributes.None, "cancellation");

        var body = method.GetILGenerator();
        body.Emit(OpCodes.Ldsfld, handler);
        body.Emit(OpCodes.Ldarg_0);
        body.Emit(OpCodes.Ldarg_1);
        body.Emit(OpCodes.Callvirt, handlerType.GetMethod(nameof(Action.Invoke))!);
        body.Emit(OpCodes.Ret);
    }

    private static CustomAttributeBuilder Attribute<T>(params object[] arguments) =>
        new(typeof(T).GetConstructor(Type.GetTypeArray(arguments))!, arguments);

    private static CustomAttributeBuilder Blob(Worker.BlobTriggerAttribute blob)
    {
        var type = typeof(BlobTriggerAttribute);
        return new(
            type.GetConstructor([typeof(string)])!,
            [blob.BlobPath],
            [type.GetProperty(nameof(blob.Source))!],
            [BlobTriggerSource.EventGrid]
        );
    }

    private static CustomAttributeBuilder Timer(Worker.TimerTriggerAttribute timer)
    {
        var type = typeof(TimerTriggerAttribute);
        return new(
            type.GetConstructor([typeof(string)])!,
            [timer.Schedule],
            [type.GetProperty(nameof(timer.RunOnStartup))!, type.GetProperty(nameof(timer.UseMonitor))!],
            [timer.RunOnStartup, timer.UseMonitor]
        );
    }
}
