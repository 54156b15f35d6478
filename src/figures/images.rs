use kindling_recipe::report::Images;
use leptos::html;
use leptos::prelude::*;
use wasm_bindgen::{Clamped, JsCast};
use web_sys::{CanvasRenderingContext2d, ImageData};

pub fn draw(Images { side, images }: Images) -> AnyView {
    let alone = images.len() == 1;
    let image = |(caption, pixels): (String, Vec<u8>)| {
        let canvas = NodeRef::<html::Canvas>::new();
        Effect::new(move |_| {
            let context: CanvasRenderingContext2d = canvas.get()?.get_context("2d").ok()??.unchecked_into();
            let black_ink: Vec<u8> = pixels.iter().flat_map(|&ink| [0, 0, 0, ink]).collect();
            let picture = ImageData::new_with_u8_clamped_array(Clamped(&black_ink), side as u32).ok()?;
            context.put_image_data(&picture, 0.0, 0.0).ok()
        });
        view! {
            <figure>
                <canvas node_ref=canvas width=side height=side></canvas>
                <figcaption>{caption}</figcaption>
            </figure>
        }
    };
    view! {
        <div class="images" class:alone=alone>
            {images.into_iter().map(image).collect_view()}
        </div>
    }
    .into_any()
}
